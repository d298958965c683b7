#version 450 core
// One blended frame of a loop.
#include "bake/loop.glsl"

uniform sampler2D u_mean, u_gain;
uniform bool u_normal, u_plain;
out vec4 result;

void main()
{
    vec2 uv = gl_FragCoord.xy / vec2(textureSize(u_from, 0));
    Mix m = mix_at(uv);
    result = mix(m.from, m.to, m.weight);
    if (!u_plain) {
        // Kept between the two, so that what both agree on stays as it is and no halo appears.
        vec4 mean = textureLod(u_mean, uv, 0.0);
        float gain = textureLod(u_gain, uv, 0.0).r;
        result = clamp(mean + (result - mean) * gain, min(m.from, m.to), max(m.from, m.to));
    }
    if (u_weighted)
        result = unpremultiply(result);
    if (u_normal) {
        vec3 normal = result.xyz * 2.0 - 1.0;
        result.xyz = normal * inversesqrt(max(dot(normal, normal), 1e-12)) * 0.5 + 0.5;
    }
}
