#version 450 core
// Lists each row's vertices, as 4 * sample + place, and writes its triangles. A vertex's index is
// the count of those before it, so neighbouring cells find the same one without any search.
#include "meshes/cubes_words.glsl"

layout(local_size_x = ROWS_PER_GROUP) in;

uniform int u_first_layer;
layout(std430) readonly buffer Rows
{
    uvec2 rows[];
};
layout(std430) readonly buffer Layers
{
    uvec2 layers[];
};
layout(std430) writeonly buffer Points
{
    uint points[];
};
layout(std430) writeonly buffer Indices
{
    uint indices[];
};

// For the four rows around a row of cells: the word's vertices, and the index of its first.
struct Vertices {
    uvec4 bits[4];
    uvec4 first;
};

uvec2 tally_before(ivec2 row)
{
    row = min(row, u_volume_grid.samples.yz - 1);
    return layers[row.y] + rows[row_number(row)];
}

uint vertex_index(Vertices vertices, int cell_bit, uint point)
{
    bool above = (point & 8u) != 0u, behind = (point & 16u) != 0u;
    uvec4 bits = behind ? (above ? vertices.bits[3] : vertices.bits[2])
                        : (above ? vertices.bits[1] : vertices.bits[0]);
    uvec2 first = behind ? vertices.first.zw : vertices.first.xy;
    uint own = 1u << (uint(cell_bit) + (point >> 2 & 1u));
    uvec4 earlier = own - 1u + own * uvec4(lessThan(uvec4(0, 1, 2, 3), uvec4(point & 3u)));
    return (above ? first.y : first.x) + count_bits(bits & earlier);
}

void list_vertices(uvec4 bits, ivec2 row, int word, uint at)
{
    uint first_sample = uint(row_number(row) * u_volume_grid.samples.x + word * SAMPLES_PER_WORD);
    for (bits &= OWN_BITS; bits != uvec4(0u); at++) {
        int bit = findLSB(bits.x | bits.y | bits.z | bits.w);
        uvec4 here = (bits >> bit & 1u) << uvec4(0, 1, 2, 3);
        uint place = uint(findLSB(here.x | here.y | here.z | here.w));
        points[at] = 4u * (first_sample + uint(bit)) + place;
        bits ^= uvec4(equal(uvec4(0, 1, 2, 3), uvec4(place))) << bit;
    }
}

void write_triangles(Vertices vertices, ivec2 row, int word, inout uint at)
{
    uvec4 signs = corner_signs(row, word);
    for (uint cells = cell_bits(signs, row, word); cells != 0u; cells &= cells - 1u) {
        int bit = findLSB(cells), solid = cell_case(signs, bit);
        uint tables = cell_tables(ivec3(word * SAMPLES_PER_WORD + bit, row));
        for (; tables != 0u; tables &= tables - 1u) {
            int table = findLSB(tables);
            for (uint i = case_entry(table, solid, 0u); i > 0u; i--, at++) {
                uint triangle = case_entry(table, solid, i);
                indices[3u * at] = vertex_index(vertices, bit, triangle);
                indices[3u * at + 1u] = vertex_index(vertices, bit, triangle >> 8);
                indices[3u * at + 2u] = vertex_index(vertices, bit, triangle >> 16);
            }
        }
    }
}

void main()
{
    ivec2 row = ivec2(gl_GlobalInvocationID.xy) + ivec2(0, u_first_layer);
    if (row.x >= u_volume_grid.samples.y)
        return;
    uvec2 slab = layers[u_first_layer], before = tally_before(row);
    uint triangle = before.y - slab.y;
    Vertices vertices;
    vertices.first = uvec4(before.x, tally_before(row + ivec2(1, 0)).x,
                           tally_before(row + ivec2(0, 1)).x, tally_before(row + 1).x);
    for (int word = 0; word < word_count(); word++) {
        for (int i = 0; i < 4; i++)
            vertices.bits[i] = vertex_bits(row + ivec2(i & 1, i >> 1), word);
        list_vertices(vertices.bits[0], row, word, vertices.first.x - slab.x);
        write_triangles(vertices, row, word, triangle);
        for (int i = 0; i < 4; i++)
            vertices.first[i] += count_bits(vertices.bits[i] & OWN_BITS);
    }
}
