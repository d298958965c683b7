#version 450 core
// One step of conjugate gradients, or with START the residual that the last pressure leaves.
#include "fluid/pressure/grid.glsl"

uniform float u_alpha, u_beta;
layout(location = 0) out vec4 state;
layout(location = 1) out vec4 equation;

void main()
{
    ivec2 cell = padded_fragment();
    vec4 weights = faces_around(cell), old = search(cell);
#ifdef START
    vec4 others =
        vec4(search(cell - X).x, search(cell - Y).x, search(cell + X).x, search(cell + Y).x);
    state = vec4(old.x, 0.0, 0.0, shortfall(cell) - dot(weights, old.x - others));
#else
    vec2 way = vec2(solution(cell), left_side_of_solution(cell, weights)) + u_beta * old.yz;
    state = vec4(old.x + u_alpha * way.x, way, old.w - u_alpha * way.y);
#endif
    equation = pose(state.w, weights);
}
