#version 450 core
// Gives each listed vertex its position and normal.
#include "meshes/cubes.glsl"

layout(local_size_x = 64) in;

uniform uint u_vertex_count;
layout(std430) readonly buffer Points
{
    uint points[];
};
layout(std430) writeonly buffer Positions
{
    float positions[];
};
layout(std430) writeonly buffer Normals
{
    float normals[];
};

// The change from one sample to the next: central, but one-sided at the texture's faces.
vec3 slope_at(ivec3 index)
{
    const ivec2 e = ivec2(1, 0);
    ivec3 apron = u_volume_grid.apron, last = u_volume_grid.samples - 1 + apron;
    return vec3(sample_at(index + e.xyy) - sample_at(index - e.xyy),
                sample_at(index + e.yxy) - sample_at(index - e.yxy),
                sample_at(index + e.yyx) - sample_at(index - e.yyx)) /
           vec3(min(index + 1, last) - max(index - 1, -apron));
}

// The least share of an edge that lies between a crossing and a sample. Crossings that keep off the
// samples cannot coincide or line up, so no triangle lacks area, even after rounding.
float margin(vec3 from, vec3 to, vec3 along)
{
    float rounding = dot(max(abs(from), abs(to)), along) / 8388608.0;
    return max(1.0 / 128.0, 2.0 * rounding / dot(to - from, along));
}

void find_crossing(ivec3 index, ivec3 edge, out vec3 position, out vec3 outward)
{
    vec3 from = grid_position(u_volume_grid, index),
         to = grid_position(u_volume_grid, index + edge);
    float first = sample_at(index), second = sample_at(index + edge);
    float least = margin(from, to, vec3(edge));
    float share = clamp(abs(first) / max(abs(first - second), 1e-37), least, 1.0 - least);
    position = from + share * (to - from);

    // Across a feature one sample thin, central differences vanish or point the wrong way.
    vec3 slope = mix(slope_at(index), slope_at(index + edge), share);
    if (dot(slope, vec3(edge)) * sign(second - first) <= 0.0)
        slope = mix(slope, vec3(second - first), bvec3(edge));
    float largest = max(abs(slope.x), max(abs(slope.y), abs(slope.z)));
    outward = largest > 1e-36 ? -slope / largest / u_volume_grid.spacing
                              : vec3(first > 0.0 ? edge : -edge);
}

void main()
{
    uint vertex = gl_GlobalInvocationID.y * gl_NumWorkGroups.x * 64u + gl_GlobalInvocationID.x;
    if (vertex >= u_vertex_count)
        return;
    uint point = points[vertex], number = point >> 2, place = point & 3u;
    uvec3 samples = uvec3(u_volume_grid.samples);
    uint row = number / samples.x, layer = row / samples.y;
    ivec3 index = ivec3(number - row * samples.x, row - layer * samples.y, layer);

    vec3 position = grid_position(u_volume_grid, index);
    vec3 outward = vec3(equal(index, u_volume_grid.samples - 1)) - vec3(equal(index, ivec3(0)));
    if (place != 0u)
        find_crossing(index, ivec3(equal(uvec3(place), uvec3(3, 2, 1))), position, outward);
    vec3 normal = normalize(outward);
    for (uint i = 0u; i < 3u; i++) {
        positions[3u * vertex + i] = position[i];
        normals[3u * vertex + i] = normal[i];
    }
}
