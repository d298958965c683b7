#include "pyro/region.glsl"

// For a vertex shader: the corner of a rectangle of texels, as two triangles.
vec4 corner_of(vec4 rectangle, vec2 size)
{
    int corner = gl_VertexID % 6;
    vec2 texel = mix(rectangle.xy, rectangle.zw, vec2(corner & 1, corner >= 2 && corner <= 4));
    return all(lessThan(rectangle.xy, rectangle.zw)) ? vec4(2.0 * texel / size - 1.0, 0.0, 1.0)
                                                     : vec4(2.0, 2.0, 0.0, 1.0);
}

vec2 texture_size_of(vec4 grid)
{
    return vec2(grid.w, floor((grid.y + 1.5) / grid.w) + 1.0) * (grid.xz + 2.0);
}
