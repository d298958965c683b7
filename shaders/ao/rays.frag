#version 450 core
// Sums the open directions among some cosine-weighted rays, and their number. The rays are part of
// a lattice that grows by doubling (Hickernell and others, "Extensible Lattice Sequences for
// Quasi-Monte Carlo Quadrature", 2000), which each point shifts in its own way.
// With FADE, occluders fade toward the reach. With BACKS, the rays that first meet a back face are
// counted in place of the open ones.
#include "ao/points.glsl"

#if defined(FADE) || defined(BACKS)
const bool NEAREST = true;
#else
const bool NEAREST = false;
#endif

uniform ivec2 u_rays; // the first, and the one after the last
uniform float u_reach, u_falloff;
out vec4 result;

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

// How far a ray must be followed: to the ground, or not at all if it is sure to be blocked.
float way_to_go(Point point, vec3 direction)
{
    float height = max(point.origin.y - u_ground, 0.0);
    bool grounded = height == 0.0 || height < -direction.y * u_reach;
#ifndef BACKS
    if ((u_sky && direction.y < 0.0) || (grounded && !NEAREST))
        return 0.0;
#endif
    return grounded ? height / max(-direction.y, 1e-20) : u_reach;
}

float worth(Point point, Hit hit)
{
#if defined(BACKS)
    return float(hit.back || point.origin.y <= u_ground);
#elif defined(FADE)
    return hit.distance < u_reach ? 1.0 - pow(max(1.0 - hit.distance / u_reach, 1e-9), u_falloff)
                                  : 1.0;
#else
    return float(hit.distance >= u_reach);
#endif
}

void main()
{
    Point point = fragment_point();
    mat3 frame = frame_around(point.normal);
    int ray = point.real ? u_rays.x : u_rays.y;
    vec4 sum = vec4(0.0);
    Walk walk;
    begin_walk(walk, point.origin, point.normal, 0.0, point.leaf);
    do {
        if (ray < u_rays.y) {
            if (!walking(walk)) {
                vec3 direction = ray_direction(point, frame, ray);
                begin_walk(walk, point.origin, direction, way_to_go(point, direction), point.leaf);
            }
            walk.origin = point.origin;
            walk.ignored = point.leaf;
            advance(walk, NEAREST);
            if (!walking(walk)) {
                sum += vec4(walk.direction, 1.0) * worth(point, walk.hit);
                ray++;
            }
        }
    } while (ray < u_rays.y);
    result = ray < u_rays.y ? UNFINISHED : sum;
}
