#version 450 core
// The smoke as it is shown: the gas, heaped into billows by the puffs.
#include "fluid/here.glsl"
#include "lib/color.glsl"

uniform sampler2D u_puff_image, u_barrier;
uniform float u_billows;
out float density;

void main()
{
    float smoke = mean_gas_here().z;
    vec3 sizes = sqrt(sqrt(texelFetch(u_puff_image, ivec2(gl_FragCoord.xy), 0).xyz));
    float puffs = dot(sizes, vec3(0.85, 0.42, 0.17));
    // The rim of a puff must not show as a bubble where the air is clear, nor a haze hide the
    // lumps.
    puffs *= smoothstep(0.0, 0.4, smoke / (puffs + 1e-4) + 1.5 * puffs);
    puffs *= 1.0 - smoothstep(0.3, 0.7, grey(textureLod(u_barrier, gl_FragCoord.xy / u_size, 0.0)));
    float mixed =
        mix(smoke, puffs, u_billows * mix(0.55, 0.85, smoothstep(0.0, 0.25, smoke + puffs)));
    density = mixed * mixed / (mixed + 0.03 * u_billows + 1e-9);
}
