#version 450 core
// Covers the target, and hands on the constants: llvmpipe reads a flat input faster than a uniform.
#include "lib/cover.glsl"

uniform vec3 u_to_velocity, u_to_height;
uniform ivec2 u_cells;
flat out vec3 to_velocity, to_height;
flat out ivec2 last; // texel

void main()
{
    to_velocity = u_to_velocity;
    to_height = u_to_height;
    last = ivec2((u_cells.x - 1) >> 2, u_cells.y - 1);
    gl_Position = covering_corner();
}
