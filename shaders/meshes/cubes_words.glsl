// Finds the vertices and cells of a word of samples, 31 at a time.
#include "meshes/cubes.glsl"

const uint OWN_BITS = 0x7fffffffu;

layout(r32ui) readonly uniform uimage3D u_signs;
layout(r32ui) readonly uniform uimage2D u_cases;
uniform bool u_capped;

// Beyond the box the last row repeats, so no edge that leaves the box is crossed.
uint signs_of(ivec2 row, int word)
{
    return imageLoad(u_signs, ivec3(min(row, u_volume_grid.samples.yz - 1), word)).r;
}

// Of the four rows around a row of cells.
uvec4 corner_signs(ivec2 row, int word)
{
    return uvec4(signs_of(row, word), signs_of(row + ivec2(1, 0), word),
                 signs_of(row + ivec2(0, 1), word), signs_of(row + 1, word));
}

// The word's bits for the samples before x.
uint bits_before(int x, int word)
{
    int count = clamp(x - word * SAMPLES_PER_WORD, 0, 32);
    return count == 32 ? ~0u : (1u << count) - 1u;
}

// Of `count` samples or cells along each axis, the word's bits for those at the box's faces.
uint bits_at_faces(ivec3 count, ivec2 row, int word)
{
    bool whole_row = any(equal(row, ivec2(0))) || any(equal(row, count.yz - 1));
    uint ends = bits_before(1, word) | ~bits_before(count.x - 1, word);
    return !u_capped ? 0u : whole_row ? ~0u : ends;
}

// For each of the four places, the samples that have a vertex there.
uvec4 vertex_bits(ivec2 row, int word)
{
    uint signs = signs_of(row, word);
    uvec4 bits = uvec4(signs & bits_at_faces(u_volume_grid.samples, row, word),
                       signs ^ signs_of(row + ivec2(0, 1), word),
                       signs ^ signs_of(row + ivec2(1, 0), word), signs ^ signs >> 1);
    return bits & bits_before(u_volume_grid.samples.x, word);
}

uint count_bits(uvec4 bits)
{
    ivec4 counts = bitCount(bits);
    return uint(counts.x + counts.y + counts.z + counts.w);
}

// The cells that have triangles.
uint cell_bits(uvec4 signs, ivec2 row, int word)
{
    ivec3 cells = u_volume_grid.samples - 1;
    uint some = signs.x | signs.y | signs.z | signs.w;
    uint every = signs.x & signs.y & signs.z & signs.w;
    uint bits = (some | some >> 1) & (~(every & every >> 1) | bits_at_faces(cells, row, word));
    return all(lessThan(row, cells.yz)) ? bits & bits_before(cells.x, word) & OWN_BITS : 0u;
}

int cell_case(uvec4 signs, int bit)
{
    uvec4 pairs = (signs >> bit & 3u) << uvec4(0, 2, 4, 6);
    return int(pairs.x | pairs.y | pairs.z | pairs.w);
}

// A bit for each table that gives a cell triangles: that of the surface, then those of the caps.
uint cell_tables(ivec3 cell)
{
    uvec3 low = uvec3(equal(cell, ivec3(0))), high = uvec3(equal(cell, u_volume_grid.samples - 2));
    uvec3 caps = (low | high << 1) << uvec3(1, 3, 5);
    return u_capped ? 1u | caps.x | caps.y | caps.z : 1u;
}

// Entry 0 is the count of triangles; each later one has a triangle's points, one to a byte.
uint case_entry(int table, int solid, uint entry)
{
    return imageLoad(u_cases, ivec2(entry, 256 * table + solid)).r;
}
