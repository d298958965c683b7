// Rays through the scene of core/nodes/lightmap/scene.h, in its space. Both sides of a triangle
// are hit.

// x, y, z: a box's low and high ends, in 16 bits each. w: the link of core/geometry/bvh.h.
layout(rgba32ui) readonly uniform uimageBuffer u_nodes;
layout(rgba32f) readonly uniform imageBuffer u_triangles;
uniform int u_node_count;
uniform vec4 u_grid; // its origin, and its steps to a unit

struct Hit {
    int triangle;   // -1 for none
    float distance; // in lengths of the direction; the reach if nothing was hit
    vec2 weights;   // of the second and third corners
    bool back;
};

// Set if the driver cut a walk short, as llvmpipe does after 65,535 turns of a shader's loops.
bool trace_unfinished = false;

// Moller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997. Triangles are
// taken a hair larger, so that no ray slips between two.
bool meet_triangle(int triangle, vec3 origin, vec3 direction, inout Hit hit)
{
    vec3 corner = imageLoad(u_triangles, 3 * triangle).xyz;
    vec3 side1 = imageLoad(u_triangles, 3 * triangle + 1).xyz - corner;
    vec3 side2 = imageLoad(u_triangles, 3 * triangle + 2).xyz - corner;
    vec3 across = cross(direction, side2), from = origin - corner, up = cross(from, side1);
    float facing = dot(side1, across);
    vec3 found = vec3(dot(from, across), dot(direction, up), dot(side2, up)) / facing;
    const float hair = 1e-5;
    if (!(facing != 0.0 && found.x >= -hair && found.y >= -hair &&
          found.x + found.y <= 1.0 + hair && found.z > 0.0 && found.z < hit.distance))
        return false;
    hit = Hit(triangle, found.z, found.xy, facing < 0.0);
    return true;
}

// The nearest hit, or any. `ignored` is a triangle to pass through, or -1. A reach of 0 is free.
Hit trace(vec3 origin, vec3 direction, float reach, bool nearest, int ignored)
{
    bvec3 falling = lessThan(direction, vec3(0.0));
    vec3 slope = mix(vec3(1.0), vec3(-1.0), falling) / (max(abs(direction), 1e-20) * u_grid.w);
    vec3 start = (u_grid.xyz - origin) * u_grid.w * slope;
    uvec3 near_shift = uvec3(falling) * 16u, far_shift = 16u - near_shift;

    Hit hit = Hit(-1, reach, vec2(0.0), false);
    int node = reach > 0.0 ? 0 : u_node_count;
    while (node < u_node_count) {
        int leaf = -1;
        while (leaf < 0 && node < u_node_count) {
            uvec4 box = imageLoad(u_nodes, node);
            vec3 near = vec3(ivec3(box.xyz >> near_shift & 0xffffu)) * slope + start;
            vec3 far = vec3(ivec3(box.xyz >> far_shift & 0xffffu)) * slope + start;
            bool met = max(max(near.x, near.y), max(near.z, 0.0)) <=
                       min(min(far.x, far.y), min(far.z, hit.distance));
            int link = int(box.w);
            leaf = met && ~link != ignored ? ~link : -1;
            node = met || link < 0 ? node + 1 : link;
        }
        if (leaf >= 0 && meet_triangle(leaf, origin, direction, hit) && !nearest)
            node = u_node_count;
    }
    trace_unfinished = trace_unfinished || node < u_node_count;
    return hit;
}
