#version 450 core
// Counts each row's vertices and triangles.
#include "meshes/cubes_words.glsl"

layout(local_size_x = ROWS_PER_GROUP) in;

layout(std430) writeonly buffer Rows
{
    uvec2 rows[];
};

void main()
{
    ivec2 row = ivec2(gl_GlobalInvocationID.xy);
    if (row.x >= u_volume_grid.samples.y)
        return;
    uvec2 tally = uvec2(0u);
    for (int word = 0; word < word_count(); word++) {
        tally.x += count_bits(vertex_bits(row, word) & OWN_BITS);
        uvec4 signs = corner_signs(row, word);
        for (uint cells = cell_bits(signs, row, word); cells != 0u; cells &= cells - 1u) {
            int bit = findLSB(cells);
            uint tables = cell_tables(ivec3(word * SAMPLES_PER_WORD + bit, row));
            for (; tables != 0u; tables &= tables - 1u)
                tally.y += case_entry(findLSB(tables), cell_case(signs, bit), 0u);
        }
    }
    rows[row_number(row)] = tally;
}
