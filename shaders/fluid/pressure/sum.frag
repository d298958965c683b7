#version 450 core
// Sums over a tile of cells. With PRODUCTS: the rough solution times the residual, times its own
// left-hand side, and times that of the last direction. Else the residual squared, and with START
// the error before any pressure, squared.
#include "fluid/pressure/grid.glsl"

out vec4 sums;

vec4 terms(ivec2 cell)
{
    vec4 state = search(cell);
#if defined(PRODUCTS)
    float own = left_side_of_solution(cell, faces_around(cell));
    return solution(cell) * vec4(state.w, own, state.z, 0.0);
#elif defined(START)
    return vec4(state.w * state.w, shortfall(cell) * shortfall(cell), 0.0, 0.0);
#else
    return vec4(state.w * state.w, 0.0, 0.0, 0.0);
#endif
}

void main()
{
    ivec2 first = TILE * ivec2(gl_FragCoord.xy);
    ivec2 end = min(first + TILE, imageSize(u_faces) - 1);
    sums = vec4(0.0);
    for (int y = first.y; y < end.y; y++)
        for (int x = first.x; x < end.x; x++)
            sums += terms(ivec2(x, y));
}
