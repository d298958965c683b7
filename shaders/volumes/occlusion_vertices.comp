#version 450 core
// Each vertex's cosine-weighted visibility.
#include "lib/direction.glsl"
#include "lib/volume.glsl"
#include "volumes/occlusion.glsl"

layout(local_size_x = 64) in;

uniform int u_count;
uniform vec3 u_origin;
layout(std430) readonly buffer Positions
{
    float positions[];
};
layout(std430) readonly buffer Normals
{
    float normals[];
};
layout(std430) writeonly buffer Visibility
{
    float visibility[];
};

void main()
{
    int vertex = int(gl_GlobalInvocationID.x), at = 3 * vertex;
    if (vertex >= u_count)
        return;
    vec3 p = u_origin + vec3(positions[at], positions[at + 1], positions[at + 2]);
    vec3 normal = vec3(normals[at], normals[at + 1], normals[at + 2]);
    // Within a cell, the mesh and the interpolated field differ a little.
    p += 0.25 * normal * u_density_grid.spacing;
    mat3 frame = frame_around(normal);
    int open = 0;
    for (int ray = 0; ray < u_samples; ray++) {
        vec2 around;
        float share = spiral(ray, around);
        open += int(is_open(p, frame * vec3(around * sqrt(share), sqrt(1.0 - share))));
    }
    visibility[vertex] = float(open) / float(u_samples);
}
