#version 450 core
// The right-hand sides of four cells, one under the other.
#include "fluid/pressure/grid.glsl"

uniform ivec2 u_grid;
out vec4 sides;

void main()
{
    ivec2 first = ivec2(gl_FragCoord.xy) * ivec2(1, 4);
    for (int i = 0; i < 4; i++)
        sides[i] = shortfall(min(first + i * Y, u_grid - 1));
}
