#version 450 core
// Packs whether each sample of a row is solid into words. Past the row's end, the last repeats.
#include "meshes/cubes.glsl"

layout(local_size_x = ROWS_PER_GROUP) in;

layout(r32ui) writeonly uniform uimage3D u_signs;
layout(std430) buffer Seen
{
    uint any_empty, any_solid;
};

// Of the texels from `first` to `last` beyond it. The inner loop is short enough to be unrolled.
uint signs_from(ivec3 first, int last)
{
    uint signs = 0u;
    for (int bit = 0; bit <= last; bit += 8)
        for (int i = 0; i < 8; i++)
            signs |= uint(imageLoad(u_volume, first + ivec3(min(bit + i, last), 0, 0)).r > 0.0)
                     << bit + i;
    return signs | (signs >> last & 1u) * (~0u << last);
}

void main()
{
    ivec2 row = ivec2(gl_GlobalInvocationID.xy);
    if (row.x >= u_volume_grid.samples.y)
        return;
    int width = u_volume_grid.samples.x;
    ivec3 start = ivec3(0, row) + u_volume_grid.apron;
    uint all_words = ~0u, any_word = 0u;
    for (int word = 0; word * SAMPLES_PER_WORD < width; word++) {
        uint signs = signs_from(start + ivec3(word * SAMPLES_PER_WORD, 0, 0),
                                min(width - word * SAMPLES_PER_WORD, 32) - 1);
        imageStore(u_signs, ivec3(row, word), uvec4(signs));
        all_words &= signs;
        any_word |= signs;
    }
    if (all_words != ~0u)
        atomicOr(any_empty, 1u);
    if (any_word != 0u)
        atomicOr(any_solid, 1u);
}
