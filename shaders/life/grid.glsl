// A texel holds 128 cells of a row, the leftmost in the lowest bit of x. Bits past the row's end
// are 0. Under a Generations rule a second texture holds, side by side, PLANES such grids: the bits
// of each dying cell's age, which counts from 1.

#ifndef STATES
#define STATES 4
#define PLANES 2
#define BIRTH 8
#define SURVIVAL 12
#define NEIGHBOURS 0xff
#endif

layout(rgba32ui) readonly uniform uimage2D u_alive, u_ages;
uniform ivec2 u_cells; // the grid's size

int row_texels()
{
    return (u_cells.x + 127) >> 7;
}

// The bits of a texel's first `count` cells.
uvec4 first_cells(int count)
{
    ivec4 bits = clamp(count - ivec4(0, 32, 64, 96), 0, 32);
    return mix((uvec4(1u) << (bits & 31)) - 1u, uvec4(~0u), equal(bits, ivec4(32)));
}

uvec4 age_plane(ivec2 at, int plane)
{
    return imageLoad(u_ages, ivec2(at.x + plane * row_texels(), at.y));
}
