#version 450 core
// One weighted Jacobi sweep.
#include "pyro/laplace.glsl"

uniform float u_weight;
out vec4 result;

void main()
{
    result = imageLoad(u_pressure, HERE);
    vec2 around = neighbours_of(HERE, BELOW, ABOVE);
    result.x = result.z > 0.5 && around.y > 0.5
                   ? mix(result.x, (around.x - result.y) / around.y, u_weight)
                   : 0.0;
}
