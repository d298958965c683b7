#version 450 core
// Sums the open directions among four cosine-weighted rays, and their number. The rays are part of
// a lattice that grows by doubling (Hickernell and others, "Extensible Lattice Sequences for
// Quasi-Monte Carlo Quadrature", 2000), which each point shifts in its own way.
#include "ao/points.glsl"

uniform uint u_first;  // of the four rays; a multiple of 4
uniform ivec2 u_turns; // those of the four to cast now: from, and up to
uniform float u_reach, u_falloff;
uniform bool u_backs; // count the rays that first meet a back face, in place of the open ones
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

float openness(Point point, vec3 direction)
{
    float height = point.origin.y - u_ground;
    if (height < 0.0)
        return u_backs ? 1.0 : 0.0;
    bool grounded = height < -direction.y * u_reach;
    float reach = grounded ? height / -direction.y : u_reach;
    bool nearest = u_backs || u_falloff > 0.0;
    bool lost = (u_sky && direction.y < 0.0 && !u_backs) || (grounded && !nearest);
    Hit hit =
        trace(point.origin, direction, lost || !point.real ? 0.0 : reach, nearest, point.leaf);
    if (u_backs)
        return float(hit.back);
    if (lost || (hit.triangle < 0 && !grounded))
        return float(!lost);
    return nearest ? 1.0 - pow(max(1.0 - hit.distance / u_reach, 1e-9), u_falloff) : 0.0;
}

void main()
{
    Point point = fragment_point();
    mat3 frame = frame_around(point.normal);
    float base = float(bitfieldReverse(u_first) >> 16) / 65536.0;
    float quarters = 4.0 * (base + point.shift.x), rise = fract(base * LATTICE) + point.shift.y;
    float angle = fract(quarters) * 1.57079633;
    vec2 around = vec2(cos(angle), sin(angle));
    vec4 sum = vec4(0.0);
    int turn = u_turns.x;
    // All points take the quadrants in the same order, so that their rays go the same way.
    for (; turn < u_turns.y; turn++) {
        vec2 heading =
            ((turn & 1) == 0 ? around : vec2(-around.y, around.x)) * (turn < 2 ? 1.0 : -1.0);
        float square = fract(rise + (float(turn) - floor(quarters)) * fract(LATTICE / 4.0));
        vec3 direction = frame * vec3(heading * sqrt(square), sqrt(1.0 - square));
        // A smooth normal leans over its flat triangle. Rays that would go through that are
        // mirrored in it, or else a curve of few triangles would show them.
        direction -= point.face * (2.0 * min(dot(direction, point.face), 0.0));
        sum += vec4(direction, 1.0) * openness(point, direction);
    }
    result = trace_unfinished || turn < u_turns.y ? UNFINISHED : sum;
}
