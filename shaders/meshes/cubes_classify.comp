#version 450 core
// Packs whether each sample of a row is solid into words. Past the row's end, the last repeats.
#include "meshes/cubes.glsl"

layout(local_size_x = ROWS_PER_GROUP) in;

layout(r32ui) writeonly uniform uimage3D u_signs;
layout(std430) buffer Seen
{
    uint any_empty, any_solid;
};

void main()
{
    ivec2 row = ivec2(gl_GlobalInvocationID.xy);
    if (row.x >= u_volume_grid.samples.y)
        return;
    uint all_words = ~0u, any_word = 0u;
    for (int word = 0; word < word_count(); word++) {
        uint signs = 0u;
        for (int bit = 0; bit < 32; bit++)
            signs |= uint(sample_at(ivec3(word * SAMPLES_PER_WORD + bit, row)) > 0.0) << bit;
        imageStore(u_signs, ivec3(row, word), uvec4(signs));
        all_words &= signs;
        any_word |= signs;
    }
    if (all_words != ~0u)
        atomicOr(any_empty, 1u);
    if (any_word != 0u)
        atomicOr(any_solid, 1u);
}
