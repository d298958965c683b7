#version 450 core
// Shares each of a texel's rays among the four texels where it lands. A layer is a colour.
#include "water/caustics.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(r32ui) uniform uimage2DArray u_counts;
uniform sampler2D u_bends;
uniform float u_dispersion;
uniform int u_first_row;

void main()
{
    ivec3 own = ivec3(gl_GlobalInvocationID) + ivec3(0, u_first_row, 0);
    if (any(greaterThanEqual(own.xy, u_size)))
        return;
    float spread = 1.0 + u_dispersion * float(own.z - 1);
    for (int i = 0; i < u_samples * u_samples; i++) {
        vec2 from = vec2(own.xy) + (vec2(i % u_samples, i / u_samples) + 0.5) / float(u_samples);
        vec2 to = from + spread * textureLod(u_bends, from / vec2(u_size), 0.0).xy - 0.5;
        ivec2 low = on_floor(ivec2(floor(to))), high = on_floor(ivec2(floor(to)) + 1);
        vec2 share = fract(to);
        uint right = uint(RAY * share.x + 0.5), left = uint(RAY) - right;
        uvec2 lower = uvec2(vec2(left, right) * share.y + 0.5);
        imageAtomicAdd(u_counts, ivec3(low, own.z), left - lower.x);
        imageAtomicAdd(u_counts, ivec3(high.x, low.y, own.z), right - lower.y);
        imageAtomicAdd(u_counts, ivec3(low.x, high.y, own.z), lower.x);
        imageAtomicAdd(u_counts, ivec3(high, own.z), lower.y);
    }
}
