#version 450 core
// Alive is 1, dead 0, and the dying fade evenly between.
#include "life/grid.glsl"

uniform float u_cell_size;
out float value;

void main()
{
    ivec2 cell = ivec2(gl_FragCoord.xy / u_cell_size), at = ivec2(cell.x >> 7, cell.y);
    uvec4 own = uvec4(equal(ivec4(cell.x >> 5 & 3), ivec4(0, 1, 2, 3))) * (1u << (cell.x & 31));
    int age = 0;
    for (int plane = 0; plane < PLANES; plane++)
        age |= int((age_plane(at, plane) & own) != uvec4(0u)) << plane;
    bool alive = (imageLoad(u_alive, at) & own) != uvec4(0u);
    value = alive || age > 0 ? 1.0 - float(age) / float(STATES - 1) : 0.0;
}
