// Rays through the meshes of core/atlas/accel.h, in its space. Both sides of a triangle
// are hit. With INSTANCES, the leaves of the first tree are further trees. With SEE_THROUGH, some
// triangles let a share of a ray pass, and stop it only once less than LEAST_PASSING is left.

#ifndef STACK
#define STACK 8
#endif
#ifndef LEAST_PASSING
#define LEAST_PASSING 0.004
#endif

// Images, since llvmpipe loads from those inline and calls a function for a sampler.
// A node is three texels: the middle of its box and the size of a step; then its children's low
// ends, a byte each for each axis, and its group of nodes; then their high ends, and its group of
// leaves (after Ylitie, Karras and Laine, "Efficient Incoherent Ray Traversal on GPUs Through
// Compressed Wide BVHs", 2017). A group is a first index, over a bit for each of four members.
layout(rgba32ui) readonly uniform uimageBuffer u_nodes;
// A leaf is three texels too: the triangles ABC and ACD, as A and the ways from it to the others.
layout(rgba32f) readonly uniform imageBuffer u_leaves;
#ifdef INSTANCES // four texels: the rows that take a ray to its tree's space, and that tree's root
layout(rgba32f) readonly uniform imageBuffer u_instances;
#endif

struct Hit {
    int triangle;   // twice its leaf, plus 1 for ACD; or -1 for none
    float distance; // in lengths of the direction; the reach if nothing was hit
    vec2 weights;   // of B or D, and of C
    bool back;
    bool tied;     // a front and a back lie together there, as on a sheet with two sides
    float passing; // what is left of the ray after the triangles that it went through
};

// Set if the driver cut a `trace` short, as llvmpipe does after 65,535 turns of a shader's loops.
bool trace_unfinished = false;

#ifdef ONE_SIDED // only fronts are hit, or else only backs
bool trace_backs = false;
#endif

// The inverse of pt_accel_number.
int accel_number(float number)
{
    return floatBitsToInt(number) - 0x40000000;
}

#ifdef SEE_THROUGH
#include "atlas/opacity.glsl"

// What lets light through counts for less at a distance, as (1 - distance * x) to the power y.
vec2 trace_fade = vec2(0.0, 1.0);

// Whether the ray stops at a triangle that it has met.
bool is_stopped(bool met, int record, vec3 found, inout Hit hit)
{
    float opacity = opacity_at(met ? record : 0, met ? found.xy : vec2(0.0));
    bool stopped = hit.passing * (1.0 - opacity) < LEAST_PASSING;
#ifdef FADE
    opacity *= pow(max(1.0 - found.z * trace_fade.x, 1e-9), trace_fade.y);
#endif
    hit.passing = met && !stopped ? hit.passing * (1.0 - opacity) : hit.passing;
    return stopped;
}
#endif

// The texels of a node or a leaf. They are fetched apart from their use, so that a shader with two
// walks can work on one while it waits for the other's.
struct Node {
    vec4 frame;
    ivec4 lows, highs;
};

struct Leaf {
    int number;
    vec4 a, b, c;
};

// Moller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997, arranged so that
// the two triangles share most of it. They are taken a hair larger, so that no ray slips between
// two.
bool meet_leaf(Leaf leaf, bool wanted, vec3 origin, vec3 direction, bool nearest, inout Hit hit)
{
    vec4 a = leaf.a, b = leaf.b, c = leaf.c;
#ifdef SEE_THROUGH // such a triangle is alone, and the place of its partner has its record
    bool faint = c.w > 1e29;
    int record = accel_number(c.z);
    c.zw = faint ? vec2(0.0) : c.zw;
#endif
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
        bool back = (facing < 0.0) == (i == 0);
        met = all(bvec4(met, wanted, found.z > 0.0, found.z < hit.distance));
#ifdef ONE_SIDED
        met = all(bvec2(met, back == trace_backs));
#endif
#ifdef SEE_THROUGH
        if (i == 0)
            met = all(bvec2(met, any(bvec2(!faint, is_stopped(met && faint, record, found, hit)))));
#endif
        // The distance is kept a little long, so that a triangle in the same place is met too.
        float beyond = found.z * 1.0001 + 2e-7;
        bool beside = beyond * 1.0001 + 2e-7 >= hit.distance;
        hit.tied = met ? beside && hit.triangle >= 0 && (hit.tied || back != hit.back) : hit.tied;
        hit.triangle = met ? 2 * leaf.number + i : hit.triangle;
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

int first_member(int group)
{
    return (group >> 4) +
           (0x12131210 >> 2 * (group & 15) & 3); // a table of where the lowest bit is
}

int other_members(int group)
{
    return group ^ group & -group & 15;
}

Node fetch_node(int group)
{
    int node = first_member(group), first = node + node + node;
    return Node(uintBitsToFloat(imageLoad(u_nodes, first)), ivec4(imageLoad(u_nodes, first + 1)),
                ivec4(imageLoad(u_nodes, first + 2)));
}

Leaf fetch_leaf(int group)
{
    int leaf = has_members(group) ? first_member(group) : 0, first = leaf + leaf + leaf;
    return Leaf(leaf, imageLoad(u_leaves, first), imageLoad(u_leaves, first + 1),
                imageLoad(u_leaves, first + 2));
}

// Of a node's children, the nodes and the leaves whose boxes the ray meets.
ivec2 meet_node(Node node, vec3 origin, vec3 slope, float reach)
{
    vec4 frame = node.frame;
    ivec4 lows = node.lows, highs = node.highs;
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

// A ray's place in one tree.
struct Cursor {
    vec3 origin, direction, slope;
    int nodes, leaves, later_leaves; // the groups that are to be visited next
    int stack[STACK];                // and the groups of nodes after those
};

// A ray on its way. A shader that casts many keeps all its lanes busy by starting the next as soon
// as one is over (Aila and Laine, "Understanding the Efficiency of Ray Traversal on GPUs", 2009).
struct Walk {
    Cursor top;
#ifdef INSTANCES
    Cursor inner;
#endif
    int root, ignored;
    Hit hit;
};

bool is_busy(Cursor cursor)
{
    return has_members(cursor.nodes | cursor.leaves);
}

bool walking(Walk walk)
{
#ifdef INSTANCES
    return has_members(walk.top.nodes | walk.top.leaves | walk.inner.nodes | walk.inner.leaves);
#else
    return is_busy(walk.top);
#endif
}

Cursor idle_cursor(vec3 origin)
{
    Cursor cursor;
    cursor.origin = origin;
    cursor.direction = cursor.slope = vec3(1.0);
    cursor.nodes = cursor.leaves = cursor.later_leaves = 0;
    for (int i = 0; i < STACK; i++)
        cursor.stack[i] = 0;
    return cursor;
}

// One that is over, until it is aimed. `ignored` is a leaf that need not be tested, or -1.
Walk idle_walk(vec3 origin, int root, int ignored)
{
    Walk walk;
    walk.top = idle_cursor(origin);
#ifdef INSTANCES
    walk.inner = walk.top;
#endif
    walk.root = root;
    walk.ignored = ignored;
    walk.hit = Hit(-1, 0.0, vec2(0.0), false, false, 1.0);
    return walk;
}

// If it is `fresh`, it goes back to the group of `nodes`.
void aim_cursor(inout Cursor cursor, vec3 direction, bool fresh, int nodes)
{
    cursor.direction = mix(cursor.direction, direction, bvec3(fresh));
    cursor.slope =
        mix(cursor.slope, 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20))),
            bvec3(fresh));
    cursor.nodes = fresh ? nodes : cursor.nodes;
    cursor.stack[0] = fresh ? 0 : cursor.stack[0]; // nothing is popped past an empty group
}

// Starts a walk anew if it is over. With a reach of
// 0 it stays over.
void aim(inout Walk walk, vec3 direction, float reach)
{
    bool fresh = !walking(walk);
    aim_cursor(walk.top, direction, fresh, walk.root << 4 | int(reach > 0.0));
    walk.hit.triangle = fresh ? -1 : walk.hit.triangle;
    walk.hit.distance = fresh ? reach : walk.hit.distance;
    walk.hit.back = walk.hit.back && !fresh;
    walk.hit.tied = walk.hit.tied && !fresh;
    walk.hit.passing = fresh ? 1.0 : walk.hit.passing;
}

// Does nothing if there is no node to visit, or no room for more leaves. Here and below all is
// written as choices of values, since llvmpipe runs both sides of a branch and pays extra for it.
void visit_node(inout Cursor at, Node node, float reach, int ignored)
{
    bool going = has_members(at.nodes) && !has_members(at.later_leaves);
    int rest = other_members(at.nodes);
    ivec2 met = meet_node(node, at.origin, at.slope, reach);
    uint own = uint(ignored - (met.y >> 4));
    int leaves = going ? met.y & ~(own < 4u ? 1 << (own & 3u) : 0) : at.later_leaves;
    bool waiting = has_members(at.leaves);
    at.later_leaves = waiting ? leaves : 0;
    at.leaves = waiting ? at.leaves : leaves;

    // The whole stack moves at a push or a pop, since indexing it would take it out of registers.
    bool deeper = has_members(met.x), more = has_members(rest);
    bool push = going && deeper && more, pop = going && !deeper && !more;
    at.nodes = !going ? at.nodes : deeper ? met.x : more ? rest : at.stack[0];
    int above = rest;
    for (int i = 0; i < STACK; i++) {
        int here = at.stack[i], below = i + 1 < STACK ? at.stack[min(i + 1, STACK - 1)] : 0;
        at.stack[i] = push ? above : pop ? below : here;
        above = here;
    }
}

// Once a leaf has been taken. If it is `over`, nothing is left.
void move_on(inout Cursor at, bool over)
{
    bool more = has_members(at.leaves);
    at.leaves = over ? 0 : more ? at.leaves : at.later_leaves;
    at.later_leaves = over || !more ? 0 : at.later_leaves;
    at.nodes = over ? 0 : at.nodes;
}

// Does nothing if there is no leaf to visit. Returns whether the walk is over.
bool visit_leaf(inout Cursor at, Leaf leaf, bool nearest, inout Hit hit)
{
    bool wanted = has_members(at.leaves);
    at.leaves = other_members(at.leaves);
    bool over = meet_leaf(leaf, wanted, at.origin, at.direction, nearest, hit) && !nearest;
    move_on(at, over);
    return over;
}

// A few nodes, and then a leaf.
bool visit_some(inout Cursor at, bool nearest, int ignored, inout Hit hit)
{
    visit_node(at, fetch_node(at.nodes), hit.distance, ignored);
    visit_node(at, fetch_node(at.nodes), hit.distance, ignored);
#ifdef MANY_RAYS // quicker to run, and slower to compile
    visit_node(at, fetch_node(at.nodes), hit.distance, ignored);
    visit_node(at, fetch_node(at.nodes), hit.distance, ignored);
#endif
    return visit_leaf(at, fetch_leaf(at.leaves), nearest, hit);
}

#ifdef INSTANCES
// Does nothing unless an instance is waiting, and the one before is done with.
void enter_instance(inout Walk walk)
{
    bool fresh = has_members(walk.top.leaves) && !is_busy(walk.inner);
    int rest = other_members(walk.top.leaves),
        first = 4 * first_member(walk.top.leaves) * int(fresh);
    mat3x4 rows = mat3x4(imageLoad(u_instances, first), imageLoad(u_instances, first + 1),
                         imageLoad(u_instances, first + 2));
    int root = accel_number(imageLoad(u_instances, first + 3).x);
    walk.top.leaves = fresh ? rest : walk.top.leaves;
    move_on(walk.top, false);
    walk.inner.origin = mix(walk.inner.origin, vec4(walk.top.origin, 1.0) * rows, bvec3(fresh));
    aim_cursor(walk.inner, vec4(walk.top.direction, 0.0) * rows, fresh, root << 4 | 1);
}
#endif

// Unless the nearest hit is wanted, any ends the walk, and is given a distance of 0. Loops around
// this should test at their end, since llvmpipe runs a while loop's body once more than it needs
// to; and must do no harm if a lane that has left them runs on.
void advance(inout Walk walk, bool nearest)
{
#ifdef INSTANCES
    visit_node(walk.top, fetch_node(walk.top.nodes), walk.hit.distance, -8);
    visit_node(walk.top, fetch_node(walk.top.nodes), walk.hit.distance, -8);
    enter_instance(walk);
    move_on(walk.top, visit_some(walk.inner, nearest, -8, walk.hit));
#else
    visit_some(walk.top, nearest, walk.ignored, walk.hit);
#endif
}

// Of two walks at once.
void visit_nodes(inout Walk a, inout Walk b)
{
    Node first = fetch_node(a.top.nodes), second = fetch_node(b.top.nodes);
    visit_node(a.top, first, a.hit.distance, a.ignored);
    visit_node(b.top, second, b.hit.distance, b.ignored);
}

void visit_leaves(inout Walk a, inout Walk b, bool nearest)
{
    Leaf first = fetch_leaf(a.top.leaves), second = fetch_leaf(b.top.leaves);
    visit_leaf(a.top, first, nearest, a.hit);
    visit_leaf(b.top, second, nearest, b.hit);
}

void advance_both(inout Walk a, inout Walk b, bool nearest)
{
    visit_nodes(a, b);
    visit_nodes(a, b);
    visit_nodes(a, b);
    visit_leaves(a, b, nearest);
}

// A whole walk.
Hit trace(vec3 origin, vec3 direction, float reach, bool nearest, int root, int ignored)
{
    Walk walk = idle_walk(origin, root, ignored);
    aim(walk, direction, reach);
    do
        advance(walk, nearest);
    while (walking(walk));
    trace_unfinished = trace_unfinished || walking(walk);
    return walk.hit;
}
