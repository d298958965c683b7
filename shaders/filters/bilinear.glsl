#include "filters/kind.glsl"
#include "lib/edge.glsl"

// Between four texels, as a sum: the sampler's own filter would let in the colour under transparent
// ones. The position is in texels, with centres at halves.
vec4 sum_at(sampler2D image, vec2 position, bool wrap)
{
    vec2 corner = floor(position - 0.5), part = position - 0.5 - corner;
    ivec2 at = ivec2(clamp(corner, -1e6, 1e6));
    vec4 upper = mix(to_sum(texel_at(image, at, wrap)),
                     to_sum(texel_at(image, at + ivec2(1, 0), wrap)), part.x);
    vec4 lower = mix(to_sum(texel_at(image, at + ivec2(0, 1), wrap)),
                     to_sum(texel_at(image, at + ivec2(1, 1), wrap)), part.x);
    return mix(upper, lower, part.y);
}
