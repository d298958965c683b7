// Red-black Gauss-Seidel for the block of 2 x 2 cells that a fragment stands for. Sweeps are worked
// out afresh from the cells around, which costs less than a pass for each; the compiler merges the
// fetches that repeat. The block's first and last cells are red.
#include "fluid/pressure/grid.glsl"

// What the coarser grid adds to the red cell at this offset from the block.
float correction(ivec2 offset);

vec4 equation(ivec2 offset)
{
    return texelFetch(u_equations, 2 * padded_fragment() + PADDING + offset, 0);
}

vec4 weights(ivec2 at)
{
    return vec4(equation(at).yz, equation(at + X).y, equation(at + Y).z);
}

float first_red(ivec2 at)
{
    vec4 own = equation(at);
    return own.w > 0.0 ? own.x * own.w + correction(at) : 0.0;
}

float black(ivec2 at)
{
    vec4 reds = vec4(first_red(at - X), first_red(at - Y), first_red(at + X), first_red(at + Y));
    return (equation(at).x + dot(weights(at), reds)) * equation(at).w;
}

float from_blacks(ivec2 at)
{
    return dot(weights(at), vec4(black(at - X), black(at - Y), black(at + X), black(at + Y)));
}
