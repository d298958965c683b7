#version 450 core
// One upright slice of the smoke.
#include "pyro/grid.glsl"

uniform sampler2D u_gas;
uniform vec4 u_grid;
uniform float u_z;
out float result;

void main()
{
    result = texelFetch(u_gas, texel_of(u_grid, vec3(gl_FragCoord.xy, u_z)), 0).x;
}
