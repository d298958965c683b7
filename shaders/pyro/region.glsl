// The region's rectangles are stored so that zeros are empty, and the greater of two holds both.
#include "pyro/grid.glsl"

uniform sampler2D u_region;

// The low and the high X and Z of all that is between two heights, in cells of the flow.
vec4 region_between(float low, float high)
{
    vec4 all = vec4(0.0);
    for (int slab = int(max(low, 0.0) / SLAB); float(slab) * SLAB < min(high, u_flow_grid.y);
         slab++)
        all = max(all, texelFetch(u_region, ivec2(slab, 0), 0));
    return vec4(u_flow_grid.xz - all.xy, all.zw);
}

// The same in a grid's own cells, of which a side is `scale`.
vec4 region_of_layers(float first, float end, float scale)
{
    vec4 rectangle = region_between(first * scale + 0.01, end * scale - 0.01) / scale;
    return vec4(floor(rectangle.xy + 0.01), ceil(rectangle.zw - 0.01));
}
