#version 450 core
// The mean albedo or normal of a texel's covered samples, with the coverage.
#include "lib/color.glsl"
#include "render/masks.glsl"
#include "render/view.glsl"

uniform sampler2D u_first, u_second;
uniform ivec2 u_corner;
uniform bool u_is_normal;
uniform int u_space;
out vec4 result;

const int VIEW = 1;

vec4 weighted(sampler2D layer, ivec2 texel, int mask)
{
    return mask != 0 ? vec4(texelFetch(layer, texel, 0).rgb, 1.0) * coverage_of(mask) : vec4(0.0);
}

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy) - u_corner;
    ivec2 masks = masks_at(texel);
    vec4 sum = weighted(u_first, texel, masks.x) + weighted(u_second, texel, masks.y);
    vec3 normal = dot(sum.xyz, sum.xyz) > 1e-12 ? normalize(sum.xyz) : -u_view_forward;
    if (u_space == VIEW)
        normal *= mat3(sign(u_view_extent.x) * u_view_right, u_view_up, -u_view_forward);
    result = u_is_normal ? vec4(0.5 * normal + 0.5, sum.a) : unpremultiply(sum);
}
