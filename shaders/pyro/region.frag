#version 450 core
// A slab's rectangle: around all the rows that are near it.
#include "pyro/grid.glsl"

uniform sampler2D u_rows;
uniform float u_padding;
out vec4 result;

void main()
{
    ivec2 size = textureSize(u_rows, 0);
    float low = SLAB * floor(gl_FragCoord.x);
    vec4 all = vec4(0.0);
    for (int y = int(max(low - u_padding, 0.0)) / 2;
         y < min(int(low + SLAB + u_padding) / 2, size.y); y++) {
        for (int z = 0; z < size.x; z++) {
            vec2 row = texelFetch(u_rows, ivec2(z, y), 0).xy;
            all = row.y > 0.0
                      ? max(all, vec4(row.x, u_flow_grid.z - 2.0 * float(z), row.y, 2 * z + 2))
                      : all;
        }
    }
    vec2 from = max(floor((u_flow_grid.xz - all.xy - u_padding) / SLAB) * SLAB, 0.0);
    result = all.z > 0.0 ? vec4(u_flow_grid.xz - from,
                                min(ceil((all.zw + u_padding) / SLAB) * SLAB, u_flow_grid.xz))
                         : vec4(0.0);
}
