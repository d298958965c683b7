#version 450 core
// A texel's least depth, or its mean occlusion, with that which was ACCUMULATED.
#include "render/masks.glsl"
#include "render/surface.glsl"
#include "render/view.glsl"

uniform sampler2D u_first, u_second, u_first_occlusion, u_second_occlusion;
uniform ivec2 u_corner;
uniform vec2 u_range;
uniform bool u_is_depth, u_cube;
out float result;

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy) - u_corner, masks = masks_at(texel);
    Sample first = unpack_sample(texelFetch(u_first, texel, 0));
    Sample second = unpack_sample(texelFetch(u_second, texel, 0));
#ifdef ACCUMULATED
    first.occlusion *= accumulated_occlusion(u_first_occlusion, texel);
    second.occlusion *= accumulated_occlusion(u_second_occlusion, texel);
#endif
    float hidden = coverage_of(masks.x) * (1.0 - first.occlusion) +
                   coverage_of(masks.y) * (1.0 - second.occlusion);
    float depth = masks.y != 0 ? min(first.depth, second.depth) : first.depth;
    depth *= u_cube ? length(view_ray(vec2(texel) + 0.5)) : 1.0;
    depth = clamp((depth - u_range.x) / (u_range.y - u_range.x), 0.0, 1.0);
    result = !u_is_depth ? 1.0 - hidden : masks.x != 0 ? depth : 1.0;
}
