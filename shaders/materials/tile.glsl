// The fine detail of an image that is being made to tile.
#include "filters/kind.glsl"

uniform sampler2D u_input, u_shapes;
uniform usampler2D u_cuts_x;
uniform ivec2 u_size, u_band;

// Lighting multiplies colour, so colour is split into bands by its logarithm. The offset keeps the
// noise in the darkest parts from counting for much.
const float DARKEST = 0.1;

vec3 to_bands(vec4 texel)
{
    return is_color(u_kind) ? log(max(texel.rgb, 0.0) + DARKEST) : texel.rgb;
}

vec3 from_bands(vec3 sum)
{
    return is_color(u_kind) ? exp(sum) - DARKEST : sum;
}

// The texel whose place this one takes in the strip.
ivec2 opposite(ivec2 at)
{
    ivec2 moved = at + u_size / 2;
    return mix(moved, moved - u_size, greaterThanEqual(moved, u_size));
}

// Half the width over which a cut changes from one side to the other, in texels.
float feather(int axis)
{
    return clamp(float(u_size[axis]) / 400.0, 1.0, 0.5 * float(u_band[axis]));
}

// 1 in the strip, and 0 beyond the cut. The outermost texels always belong to the strip.
float in_strip(usampler2D cuts, ivec2 at, int axis)
{
    int from_end = u_size[axis] - 1 - at[axis], from_edge = min(at[axis], from_end);
    float cut = float(texelFetch(cuts, ivec2(at[1 - axis], from_end < at[axis]), 0).r);
    cut = max(cut, feather(axis));
    return 1.0 - smoothstep(-1.0, 1.0, (float(from_edge) - cut) / feather(axis));
}

vec4 detail(ivec2 at)
{
    vec4 texel = texelFetch(u_input, at, 0);
    return to_sum(vec4(to_bands(texel) - to_bands(texelFetch(u_shapes, at, 0)), texel.a));
}

vec4 detail_tiling_across(ivec2 at)
{
    return mix(detail(at), detail(ivec2(opposite(at).x, at.y)), in_strip(u_cuts_x, at, 0));
}
