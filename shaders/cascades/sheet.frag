#version 450 core
// The tiling texture of sliding water: a normal, and as coverage the foam on its ridges.
#include "lib/noise.glsl"

uniform vec2 u_size;
uniform uint u_seed;
out vec4 result;

float ridges(vec2 uv)
{
    uv.x += 0.03 * tiling_noise(6.0 * uv, ivec2(6), u_seed);
    float crest = 1.0 - 2.5 * abs(tiling_noise(vec2(10.0, 4.0) * uv, ivec2(10, 4), u_seed + 1u));
    return crest + 0.9 * tiling_noise(vec2(28.0, 16.0) * uv, ivec2(28, 16), u_seed + 2u);
}

void main()
{
    vec2 uv = gl_FragCoord.xy / u_size, texel = 1.0 / u_size;
    float height = ridges(uv);
    vec2 slope = (vec2(ridges(uv + vec2(texel.x, 0.0)), ridges(uv - vec2(0.0, texel.y))) - height);
    vec3 normal = normalize(vec3(-0.02 * slope * u_size, 1.0));
    result = vec4(0.5 + 0.5 * normal, smoothstep(0.55, 1.15, height));
}
