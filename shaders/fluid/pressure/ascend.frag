#version 450 core
// Adds the coarser grid's solution, and relaxes in the reverse order, to keep the cycle symmetric.
#include "fluid/pressure/relax.glsl"

out vec4 block;

float correction(ivec2 offset)
{
    return solution(padded_fragment() + ((offset + 2) >> 1) - 1);
}

float red(ivec2 at)
{
    return (equation(at).x + from_blacks(at)) * equation(at).w;
}

void main()
{
    block = vec4(red(ivec2(0)), black(X), black(Y), red(X + Y));
}
