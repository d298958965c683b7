#version 450 core
// The mean extinction and emission of a cell of the lighting's grid, and whether it holds anything.
#include "pyro/cell.glsl"
#include "pyro/matter.glsl"

uniform sampler2D u_gas;
uniform vec4 u_gas_grid;
uniform vec2 u_scales; // of the gas, and of this grid
out vec4 result;

void main()
{
    result = vec4(0.0);
    for (int i = 0; i < 8; i++) {
        vec3 place = middle() + 0.5 * vec3(i & 1, i >> 1 & 1, i >> 2) - 0.25;
        vec4 gas = grid_sample(u_gas, u_gas_grid, place * u_scales.y / u_scales.x);
        result.xy += vec2(extinction_of(gas), emission_of(gas)) / 8.0;
    }
    result.z = float(result.x + result.y > 0.004);
    result *= float(in_region());
}
