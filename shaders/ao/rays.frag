#version 450 core
// Sums the open directions among some cosine-weighted rays, and their number. The rays are part of
// a lattice that grows by doubling (Hickernell and others, "Extensible Lattice Sequences for
// Quasi-Monte Carlo Quadrature", 2000), which each point shifts in its own way.
// With FADE, occluders fade toward the reach. With BACKS, the rays that first meet a back face are
// counted in place of the open ones, in x those that meet a front and a back together, and in y
// those that meet a front, whose distances are summed in z. With ONE_SIDED, rays are inside a
// solid, and only a way out of it stops them.
#ifndef BACKS
#define MANY_RAYS
#endif
#include "atlas/ray_query.glsl"

#if defined(FADE) || defined(BACKS)
const bool NEAREST = true;
#else
const bool NEAREST = false;
#endif

uniform ivec2 u_rays; // the first, and the one after the last
uniform float u_reach, u_falloff;
// Rays that fall are blocked if `u_sky` is set, and else if they reach the ground. Below it all is
// solid.
uniform bool u_sky;
uniform float u_ground;
layout(location = 0) out vec4 result;
#ifdef TWO_POINTS
layout(location = 1) out vec4 second_result;
#endif

const float LATTICE = 859.0; // keeps the points apart at each count from 8 to 4,096

// Turns without a jump everywhere but around one direction, which no wall or floor is likely to
// face; so neighbouring points agree on it.
mat3 frame_around(vec3 normal)
{
    const vec3 pole = vec3(0.36, 0.8, 0.48), side = vec3(0.8, 0.0, -0.6);
    vec3 halfway = normal + pole;
    float square = dot(halfway, halfway);
    vec3 tangent = square > 1e-6 ? side - halfway * (2.0 * dot(side, halfway) / square) : side;
    return mat3(tangent, cross(normal, tangent), normal);
}

// The unit vector at a share of a turn: a short series for a quarter of the angle, doubled twice.
vec2 heading(float turn)
{
    float angle = (turn - 0.5) * 1.57079633, square = angle * angle;
    float sine = angle * (1.0 + square * (square * 0.00815 - 0.16663));
    vec2 halfway = vec2(1.0 - 2.0 * sine * sine, 2.0 * sine * sqrt(1.0 - sine * sine));
    return vec2(1.0 - 2.0 * halfway.y * halfway.y, 2.0 * halfway.x * halfway.y);
}

vec3 ray_direction(Point point, mat3 frame, int ray)
{
    float along = float(int(bitfieldReverse(uint(ray)) >> 16)) / 65536.0;
    vec2 at = fract(fract(along * vec2(1.0, LATTICE)) + point.shift);
    vec3 direction = frame * vec3(heading(at.x) * sqrt(at.y), sqrt(1.0 - at.y));
    // A smooth normal leans over its flat triangle. Rays that would go through that are mirrored
    // in it, or else a curve of few triangles would show them.
    return direction - point.face * (2.0 * min(dot(direction, point.face), 0.0));
}

// The uniforms that the loop needs. They are made to depend on the point, or llvmpipe would fetch
// them again at every turn.
struct Bounds {
    float height, reach, falloff;
    bool sky;
};

// How far a ray must be followed: to the ground, or not at all if it is sure to be blocked.
float way_to_go(Bounds bounds, vec3 direction)
{
    bool grounded = bounds.height == 0.0 || bounds.height < -direction.y * bounds.reach;
    float way = grounded ? bounds.height / max(-direction.y, 1e-20) : bounds.reach;
#ifdef BACKS
    return way;
#else
    return (bounds.sky && direction.y < 0.0) || (grounded && !NEAREST) ? 0.0 : way;
#endif
}

vec4 worth(Bounds bounds, Walk walk)
{
    Hit hit = walk.hit;
#if defined(BACKS)
    float front = float(hit.triangle >= 0 && !hit.back && !hit.tied);
    return bounds.height == 0.0
               ? vec4(0.0, 0.0, 0.0, 1.0)
               : vec4(hit.tied, front, front * hit.distance, hit.back && !hit.tied);
#elif defined(FADE)
    float left = 1.0 - hit.distance / bounds.reach;
    float open = hit.distance < bounds.reach ? 1.0 - pow(max(left, 1e-9), bounds.falloff) : 1.0;
    return vec4(walk.top.direction, 1.0) * (open * hit.passing);
#else
    return vec4(walk.top.direction, 1.0) * (hit.distance >= bounds.reach ? hit.passing : 0.0);
#endif
}

// A point's rays. The next is worked out while the one before is on its way, so that no walk waits
// for it.
struct Fan {
    Point point;
    mat3 frame;
    Bounds bounds;
    int ray, end;
    vec3 direction;
    float way;
    Walk walk;
    vec4 sum;
};

void prepare(inout Fan fan, int ray)
{
    fan.direction = ray_direction(fan.point, fan.frame, ray);
    fan.way = way_to_go(fan.bounds, fan.direction);
}

Fan open_fan(Point point)
{
    Fan fan;
    fan.point = point;
    fan.frame = frame_around(point.normal);
    fan.bounds = Bounds(max(point.origin.y - u_ground, 0.0), point.real ? u_reach : 1.0,
                        point.real ? u_falloff : 1.0, point.real && u_sky);
    fan.ray = u_rays.x;
    fan.end = point.real ? u_rays.y : 0;
    fan.walk = idle_walk(point.origin, point.root, point.leaf);
    fan.sum = vec4(0.0);
    prepare(fan, fan.ray);
    return fan;
}

void begin_turn(inout Fan fan)
{
    aim(fan.walk, fan.direction, fan.way);
    prepare(fan, fan.ray + 1);
}

void end_turn(inout Fan fan)
{
    bool done = fan.ray < fan.end && !walking(fan.walk);
    fan.sum += worth(fan.bounds, fan.walk) * float(done);
    fan.ray += int(done);
}

void main()
{
    Fan fan = open_fan(fragment_point(0));
#ifdef ONE_SIDED
    trace_backs = true;
#endif
#ifdef SEE_THROUGH
    trace_fade = vec2(1.0 / fan.bounds.reach, fan.bounds.falloff);
#endif
#ifdef TWO_POINTS
    Fan other = open_fan(fragment_point(1));
    do {
        begin_turn(fan);
        begin_turn(other);
        advance_both(fan.walk, other.walk, NEAREST);
        end_turn(fan);
        end_turn(other);
    } while (fan.ray < fan.end || other.ray < other.end);
    second_result = other.ray < other.end ? UNFINISHED : other.sum;
#else
    do {
        begin_turn(fan);
        advance(fan.walk, NEAREST);
        end_turn(fan);
    } while (fan.ray < fan.end);
#endif
    result = fan.ray < fan.end ? UNFINISHED : fan.sum;
}
