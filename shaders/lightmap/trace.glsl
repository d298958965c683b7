// Rays through the scene of core/nodes/lightmap/scene.h, in its space. Both sides of a triangle
// are hit.

#ifndef STACK
#define STACK 8
#endif

// Images, since llvmpipe loads from those inline and calls a function for a sampler.
// A node is three texels: the middle of its box and the size of a step; then its children's low
// ends, a byte each for each axis, and its group of nodes; then their high ends, and its group of
// leaves (after Ylitie, Karras and Laine, "Efficient Incoherent Ray Traversal on GPUs Through
// Compressed Wide BVHs", 2017). A group is a first index, over a bit for each of four members.
layout(rgba32ui) readonly uniform uimageBuffer u_nodes;
layout(rgba32f) readonly uniform imageBuffer u_leaves;

struct Hit {
    int triangle;   // -1 for none
    float distance; // in lengths of the direction; the reach if nothing was hit
    vec2 weights;   // of the second and third corners
    bool back;
};

// Set if the driver cut a `trace` short, as llvmpipe does after 65,535 turns of a shader's loops.
bool trace_unfinished = false;

// The inverse of pt_scene_number.
int scene_number(float number)
{
    return floatBitsToInt(number) - 0x40000000;
}

// Moller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997. Triangles are
// taken a hair larger, so that no ray slips between two.
bool meet_leaf(int leaf, vec3 origin, vec3 direction, inout Hit hit)
{
    vec4 first = imageLoad(u_leaves, 3 * leaf);
    vec3 corner = first.xyz;
    vec3 side1 = imageLoad(u_leaves, 3 * leaf + 1).xyz - corner;
    vec3 side2 = imageLoad(u_leaves, 3 * leaf + 2).xyz - corner;
    vec3 across = cross(direction, side2), from = origin - corner, up = cross(from, side1);
    float facing = dot(side1, across);
    vec3 found = vec3(dot(from, across), dot(direction, up), dot(side2, up)) / facing;
    const float hair = 1e-5;
    if (!(facing != 0.0 && found.x >= -hair && found.y >= -hair &&
          found.x + found.y <= 1.0 + hair && found.z > 0.0 && found.z < hit.distance))
        return false;
    hit = Hit(scene_number(first.w), found.z, found.xy, facing < 0.0);
    return true;
}

bool has_members(int group)
{
    return (group & 15) != 0;
}

int take_member(inout int group)
{
    int bit = group & -group & 15;
    group ^= bit;
    return (group >> 4) + (bit >> 1) - (bit >> 3);
}

// Of a node's children, the nodes and the leaves whose boxes the ray meets.
ivec2 meet_node(int node, vec3 origin, vec3 slope, float reach)
{
    vec4 frame = uintBitsToFloat(imageLoad(u_nodes, 3 * node));
    ivec4 lows = ivec4(imageLoad(u_nodes, 3 * node + 1));
    ivec4 highs = ivec4(imageLoad(u_nodes, 3 * node + 2));
    bvec3 falling = lessThan(slope, vec3(0.0));
    ivec3 nears = mix(lows.xyz, highs.xyz, falling), fars = mix(highs.xyz, lows.xyz, falling);
    vec3 start = (frame.xyz - origin) * slope, stride = frame.w * slope;
    int met = ~15;
    for (int child = 0; child < 4; child++) {
        // Floats that are not negative compare as their bits do, which is quicker.
        ivec3 near = floatBitsToInt(vec3(nears << 24 - 8 * child) * stride + start);
        ivec3 far = floatBitsToInt(vec3(fars << 24 - 8 * child) * stride + start);
        bool inside = max(max(near.x, near.y), max(near.z, 0)) <=
                      min(min(far.x, far.y), min(far.z, floatBitsToInt(reach)));
        met |= inside ? 1 << child : 0;
    }
    return ivec2(lows.w, highs.w) & met;
}

// A ray on its way. A shader that casts many keeps all its lanes busy by starting the next as soon
// as one is over (Aila and Laine, "Understanding the Efficiency of Ray Traversal on GPUs", 2009).
struct Walk {
    vec3 origin, direction, slope;
    int ignored;
    int nodes, leaves, later_leaves; // the groups that are to be visited next
    int stack[STACK];                // and the groups of nodes after those
    Hit hit;
};

// `ignored` is a leaf that need not be tested, or -1. With a reach of 0 the walk is over already.
void begin_walk(out Walk walk, vec3 origin, vec3 direction, float reach, int ignored)
{
    walk.origin = origin;
    walk.direction = direction;
    walk.slope = 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
    walk.ignored = ignored;
    walk.nodes = int(reach > 0.0);
    walk.leaves = walk.later_leaves = 0;
    for (int i = 0; i < STACK; i++)
        walk.stack[i] = 0;
    walk.hit = Hit(-1, reach, vec2(0.0), false);
}

bool walking(Walk walk)
{
    return has_members(walk.nodes | walk.leaves);
}

void visit_node(inout Walk walk)
{
    ivec2 met = meet_node(take_member(walk.nodes), walk.origin, walk.slope, walk.hit.distance);
    uint own = uint(walk.ignored - (met.y >> 4));
    int leaves = met.y & ~(own < 4u ? 1 << (own & 3u) : 0);
    bool waiting = has_members(walk.leaves);
    walk.later_leaves = waiting ? leaves : 0;
    walk.leaves = waiting ? walk.leaves : leaves;

    // The whole stack moves at a push or a pop, since indexing it would take it out of registers.
    bool deeper = has_members(met.x), more = has_members(walk.nodes);
    int above = walk.nodes;
    walk.nodes = deeper ? met.x : more ? walk.nodes : walk.stack[0];
    for (int i = 0; i < STACK; i++) {
        int here = walk.stack[i], below = i + 1 < STACK ? walk.stack[min(i + 1, STACK - 1)] : 0;
        walk.stack[i] = deeper != more ? here : deeper ? above : below;
        above = here;
    }
}

// A few nodes, and then a leaf. Unless the nearest hit is wanted, any ends the walk.
// Loops around this should test at their end, since llvmpipe runs a while loop's body once more
// than it needs to; and keep all their work in an `if`, since it lets a lane that has left a
// do-while run on through a bare body.
void advance(inout Walk walk, bool nearest)
{
    int steps = 0;
    do {
        if (has_members(walk.nodes) && !has_members(walk.later_leaves))
            visit_node(walk);
    } while (++steps < 3 && has_members(walk.nodes) && !has_members(walk.later_leaves));
    if (has_members(walk.leaves)) {
        bool met = meet_leaf(take_member(walk.leaves), walk.origin, walk.direction, walk.hit);
        if (!has_members(walk.leaves)) {
            walk.leaves = walk.later_leaves;
            walk.later_leaves = 0;
        }
        if (met && !nearest)
            walk.nodes = walk.leaves = walk.later_leaves = 0;
    }
}

// A whole walk.
Hit trace(vec3 origin, vec3 direction, float reach, bool nearest, int ignored)
{
    Walk walk;
    begin_walk(walk, origin, direction, reach, ignored);
    do
        advance(walk, nearest);
    while (walking(walk));
    trace_unfinished = trace_unfinished || walking(walk);
    return walk.hit;
}
