// Rays through the meshes of core/atlas/accel.h, in its space. Both sides of a triangle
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
// A leaf is three texels too: the triangles ABC and ACD, as A and the ways from it to the others.
layout(rgba32f) readonly uniform imageBuffer u_leaves;

struct Hit {
    int triangle;   // twice its leaf, plus 1 for ACD; or -1 for none
    float distance; // in lengths of the direction; the reach if nothing was hit
    vec2 weights;   // of B or D, and of C
    bool back;
    bool tied; // a front and a back lie together there, as on a sheet with two sides
};

// Set if the driver cut a `trace` short, as llvmpipe does after 65,535 turns of a shader's loops.
bool trace_unfinished = false;

// The inverse of pt_accel_number.
int accel_number(float number)
{
    return floatBitsToInt(number) - 0x40000000;
}

// Moller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997, arranged so that
// the two triangles share most of it. They are taken a hair larger, so that no ray slips between
// two.
bool meet_leaf(int leaf, bool wanted, vec3 origin, vec3 direction, bool nearest, inout Hit hit)
{
    int first = leaf + leaf + leaf;
    vec4 a = imageLoad(u_leaves, first), b = imageLoad(u_leaves, first + 1);
    vec4 c = imageLoad(u_leaves, first + 2);
    vec3 from = origin - a.xyz, diagonal = vec3(b.zw, c.x), sides[2] = {vec3(a.w, b.xy), c.yzw};
    vec3 across = cross(direction, diagonal), around = cross(direction, from);
    vec3 up = cross(diagonal, from);
    float aside = dot(from, across);
    bool any_met = false;
    for (int i = 0; i < 2; i++) {
        float facing = dot(sides[i], across);
        vec3 found = vec3(aside, dot(sides[i], around), dot(sides[i], up)) * (1.0 / facing);
        const float hair = 1e-5;
        bool met = all(bvec4(facing != 0.0, found.x >= -hair, found.y >= -hair,
                             found.x + found.y <= 1.0 + hair));
        met = all(bvec4(met, wanted, found.z > 0.0, found.z < hit.distance));
        // The distance is kept a little long, so that a triangle in the same place is met too.
        float beyond = found.z * 1.0001 + 2e-7;
        bool back = (facing < 0.0) == (i == 0), beside = beyond * 1.0001 + 2e-7 >= hit.distance;
        hit.tied = met ? beside && hit.triangle >= 0 && (hit.tied || back != hit.back) : hit.tied;
        hit.triangle = met ? 2 * leaf + i : hit.triangle;
        hit.distance = met ? (nearest ? min(beyond, hit.distance) : 0.0) : hit.distance;
        hit.weights = mix(hit.weights, found.xy, bvec2(met));
        hit.back = met ? back : hit.back;
        any_met = any_met || met;
    }
    return any_met;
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
    int first = node + node + node;
    vec4 frame = uintBitsToFloat(imageLoad(u_nodes, first));
    ivec4 lows = ivec4(imageLoad(u_nodes, first + 1)), highs = ivec4(imageLoad(u_nodes, first + 2));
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

bool walking(Walk walk)
{
    return has_members(walk.nodes | walk.leaves);
}

// One that is over, until it is aimed. `ignored` is a leaf that need not be tested, or -1.
Walk idle_walk(vec3 origin, int ignored)
{
    Walk walk;
    walk.origin = origin;
    walk.direction = walk.slope = vec3(1.0);
    walk.ignored = ignored;
    walk.nodes = walk.leaves = walk.later_leaves = 0;
    for (int i = 0; i < STACK; i++)
        walk.stack[i] = 0;
    walk.hit = Hit(-1, 0.0, vec2(0.0), false, false);
    return walk;
}

// Starts a walk anew if it is over. Else the direction must be the one that it has. With a reach of
// 0 it stays over.
void aim(inout Walk walk, vec3 direction, float reach)
{
    bool fresh = !walking(walk);
    walk.direction = direction;
    walk.slope = 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
    walk.nodes = fresh ? int(reach > 0.0) : walk.nodes;
    walk.stack[0] = fresh ? 0 : walk.stack[0]; // nothing is popped past an empty group
    walk.hit.triangle = fresh ? -1 : walk.hit.triangle;
    walk.hit.distance = fresh ? reach : walk.hit.distance;
    walk.hit.back = walk.hit.back && !fresh;
    walk.hit.tied = walk.hit.tied && !fresh;
}

// Does nothing if there is no node to visit, or no room for more leaves. Here and below all is
// written as choices of values, since llvmpipe runs both sides of a branch and pays extra for it.
void visit_node(inout Walk walk)
{
    bool going = has_members(walk.nodes) && !has_members(walk.later_leaves);
    int rest = walk.nodes;
    ivec2 met = meet_node(take_member(rest), walk.origin, walk.slope, walk.hit.distance);
    uint own = uint(walk.ignored - (met.y >> 4));
    int leaves = going ? met.y & ~(own < 4u ? 1 << (own & 3u) : 0) : walk.later_leaves;
    bool waiting = has_members(walk.leaves);
    walk.later_leaves = waiting ? leaves : 0;
    walk.leaves = waiting ? walk.leaves : leaves;

    // The whole stack moves at a push or a pop, since indexing it would take it out of registers.
    bool deeper = has_members(met.x), more = has_members(rest);
    bool push = going && deeper && more, pop = going && !deeper && !more;
    walk.nodes = !going ? walk.nodes : deeper ? met.x : more ? rest : walk.stack[0];
    int above = rest;
    for (int i = 0; i < STACK; i++) {
        int here = walk.stack[i], below = i + 1 < STACK ? walk.stack[min(i + 1, STACK - 1)] : 0;
        walk.stack[i] = push ? above : pop ? below : here;
        above = here;
    }
}

// Does nothing if there is no leaf to visit.
void visit_leaf(inout Walk walk, bool nearest)
{
    bool wanted = has_members(walk.leaves);
    int leaf = take_member(walk.leaves);
    bool met = meet_leaf(wanted ? leaf : 0, wanted, walk.origin, walk.direction, nearest, walk.hit);
    bool more = has_members(walk.leaves), over = met && !nearest;
    walk.leaves = over ? 0 : more ? walk.leaves : walk.later_leaves;
    walk.later_leaves = over || !more ? 0 : walk.later_leaves;
    walk.nodes = over ? 0 : walk.nodes;
}

// A few nodes, and then a leaf. Unless the nearest hit is wanted, any ends the walk, and is given a
// distance of 0. Loops around this should test at their end, since llvmpipe runs a while loop's
// body once more than it needs to; and must do no harm if a lane that has left them runs on.
void advance(inout Walk walk, bool nearest)
{
    visit_node(walk);
    visit_node(walk);
#ifdef MANY_RAYS // quicker to run, and slower to compile
    visit_node(walk);
    visit_node(walk);
#endif
    visit_leaf(walk, nearest);
}

// A whole walk.
Hit trace(vec3 origin, vec3 direction, float reach, bool nearest, int ignored)
{
    Walk walk = idle_walk(origin, ignored);
    aim(walk, direction, reach);
    do
        advance(walk, nearest);
    while (walking(walk));
    trace_unfinished = trace_unfinished || walking(walk);
    return walk.hit;
}
