#version 450 core
// Each cell is alive by chance.
#include "lib/hash.glsl"
#include "life/grid.glsl"

uniform uint u_seed;
uniform float u_density;
out uvec4 alive;

void main()
{
    ivec2 at = ivec2(gl_FragCoord.xy);
    uint row = hash_next(u_seed, uint(at.y));
    alive = uvec4(0u);
    for (int bit = 0; bit < 32; bit++)
        for (int word = 0; word < 4; word++)
            alive[word] |=
                uint(hash_unit(hash_next(row, uint(at.x * 128 + word * 32 + bit))) < u_density)
                << bit;
    alive &= first_cells(u_cells.x - at.x * 128);
}
