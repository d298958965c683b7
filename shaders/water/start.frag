#version 450 core
#include "water/cells.glsl"

uniform sampler2D u_initial;
out vec4 height;

void main()
{
    height = at_cells(u_initial) - 0.5;
}
