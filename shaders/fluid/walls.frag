#version 450 core
// The weights of the faces, as pressure.h describes them. Walls are very slightly porous, so that
// gas which swells in a sealed room still has a pressure.
#include "lib/color.glsl"

const float WALL = 0.001, OPEN_EDGE = 2.0;

uniform sampler2D u_barrier;
uniform ivec2 u_grid;
uniform bool u_ground;
out vec2 weights;

bool solid(ivec2 cell)
{
    float share = 0.0;
    for (int i = 0; i < 4; i++) {
        vec2 within = 0.25 + 0.5 * vec2(i & 1, i >> 1);
        share += 0.25 * grey(textureLod(u_barrier, (vec2(cell) + within) / vec2(u_grid), 0.0));
    }
    return share >= 0.5 || (u_ground && cell.y >= u_grid.y);
}

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    for (int axis = 0; axis < 2; axis++) {
        bool wall = solid(at) || solid(at - ivec2(1 - axis, axis));
        weights[axis] = wall ? WALL : at[axis] == 0 || at[axis] == u_grid[axis] ? OPEN_EDGE : 1.0;
    }
}
