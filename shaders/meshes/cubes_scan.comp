#version 450 core
// Replaces each tally by the sum of those before it: first the rows' within each layer, and then
// the layers' own.
#include "meshes/cubes.glsl"

layout(local_size_x = ROWS_PER_GROUP) in;

uniform bool u_within_layers;
layout(std430) buffer Rows
{
    uvec2 rows[];
};
layout(std430) buffer Layers
{
    uvec2 layers[];
};

void main()
{
    int layer = int(gl_GlobalInvocationID.x);
    uvec2 sum = uvec2(0u);
    if (u_within_layers && layer < u_volume_grid.samples.z) {
        for (int i = row_number(ivec2(0, layer)); i < row_number(ivec2(0, layer + 1)); i++) {
            uvec2 own = rows[i];
            rows[i] = sum;
            sum += own;
        }
        layers[layer] = sum;
    } else if (!u_within_layers && layer == 0) {
        for (int i = 0; i <= u_volume_grid.samples.z; i++) {
            uvec2 own = layers[i];
            layers[i] = sum;
            sum += own;
        }
    }
}
