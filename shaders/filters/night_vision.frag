#version 450 core
#include "lib/color.glsl"
#include "lib/hash.glsl"

uniform sampler2D u_input, u_blurred;
uniform ivec2 u_size;
uniform uint u_seed, u_step;
uniform float u_exposure, u_grain, u_vignette;
uniform vec4 u_color;
out vec4 result;

// An intensifier is most sensitive to red.
const vec3 RESPONSE = vec3(0.5, 0.4, 0.1);
const float HALO = 0.25, DARK_GLOW = 0.01;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 texel = texelFetch(u_input, at, 0);
    vec3 scene = mix(texel.rgb, texelFetch(u_blurred, at, 0).rgb, HALO);
    float light = max(dot(scene, RESPONSE), 0.0) * u_exposure + DARK_GLOW;
    // Shot noise grows as the root of the light.
    float noise = dot(hash_unit3(hash_cell(hash_next(u_seed, u_step), at)), vec3(1.0)) - 1.5;
    light = max(light + u_grain * noise * sqrt(light), 0.0);

    float outward = length(gl_FragCoord.xy / vec2(u_size) * 2.0 - 1.0);
    float rim = 1.0 - smoothstep(0.55, 1.05, outward);
    vec3 phosphor = 1.0 - exp(-light * (u_color.rgb + 0.04 * light));
    result = vec4(phosphor * mix(1.0, rim * rim, u_vignette), texel.a);
}
