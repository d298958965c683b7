#version 450 core
// Adds the coarser grid's correction. Its solid cells have no say.
#include "pyro/laplace.glsl"

uniform sampler2D u_coarser;
uniform vec4 u_other_grid;
out vec4 result;

void main()
{
    result = imageLoad(u_pressure, HERE);
    vec4 coarse = grid_sample(u_coarser, u_other_grid, 0.5 * middle());
    // Open air mirrors the pressure, as its face is at zero.
    float fluid = coarse.z + coarse.w, air = 1.0 - coarse.w - fluid;
    result.x += result.z > 0.5 && fluid > 0.01
                    ? coarse.x / fluid * max(fluid - air, 0.0) / (fluid + air)
                    : 0.0;
}
