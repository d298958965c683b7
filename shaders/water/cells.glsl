// A texel of the surface holds four cells of a row.
#include "lib/color.glsl"

uniform ivec2 u_cells; // the surface's size

// The centres of this texel's cells, across.
vec4 centres()
{
    return floor(gl_FragCoord.x) * 4.0 + vec4(0.5, 1.5, 2.5, 3.5);
}

// What an image that is stretched over the surface has at them.
vec4 at_cells(sampler2D image)
{
    vec4 x = centres() / float(u_cells.x), values;
    for (int i = 0; i < 4; i++)
        values[i] = grey(textureLod(image, vec2(x[i], gl_FragCoord.y / float(u_cells.y)), 0.0));
    return values;
}
