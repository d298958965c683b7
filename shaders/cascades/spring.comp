#version 450 core
// Finds a place for one spring. Each invocation lands somewhere in the spring's own part of the
// rock and lets a trial drop run; the one whose drop makes the best show wins.
#include "cascades/flow.glsl"

const int CANDIDATES = 64;
layout(local_size_x = CANDIDATES) in;

layout(std430) writeonly buffer Outcome
{
    uint any_dry;
};
uniform int u_spring;
uniform uint u_seed, u_generation;
uniform float u_azimuth, u_arc;
uniform vec2 u_height_range;

shared float scores[CANDIDATES];

bool is_seen(vec3 p, vec3 outward)
{
    bool seen = true;
    for (int i = 1; i <= 10; i++)
        seen = seen && !is_solid(p + outward * (0.02 + 0.012 * float(i * i)));
    return seen;
}

// Grows with the heights that are fallen and slid in plain sight, most if there are both, and with
// the landings between them.
float show_made(Drop drop, vec3 outward)
{
    const int looks = 40, steps_to_a_look = 5;
    float dt = min(u_lifetime, 4.0) / float(looks * steps_to_a_look);
    vec2 descent = vec2(0.0);
    float landings = 0.0;
    for (int look = 0; look < looks && drop.position.y > u_rock_grid.low.y; look++) {
        float before = drop.position.y, struck = 0.0;
        Ground ground;
        for (int i = 0; i < steps_to_a_look; i++)
            struck += flow(drop, u_cling, dt, ground);
        float seen = float(is_seen(drop.position, outward));
        float shown = seen * max(before - drop.position.y, 0.0);
        landings += seen * min(struck, 1.0);
        descent += drop.kind == SLIDING ? vec2(0.0, shown) : vec2(shown, 0.0);
    }
    return sqrt(min(descent.x, 1.2) + 0.05) * (descent.y + 0.1) * (landings + 0.5);
}

// Near 0 at, above or below any spring, this one's last place included, and 1 well clear of them.
float solitude(vec3 p)
{
    float nearest = OUT_OF_REACH;
    for (int i = 0; i < u_springs; i++) {
        Drop other = load_drop(i);
        float apart = length((other.position - p) * vec3(1.0, 0.25, 1.0));
        nearest = other.kind == SPRING ? min(nearest, apart) : nearest;
    }
    return 0.01 + smoothstep(0.1, 0.4, nearest);
}

void main()
{
    uint own = gl_LocalInvocationIndex;
    vec3 random = hash_unit3(hash_cell(u_seed, ivec3(u_spring, u_generation, own)));
    // Springs share out the arc in order, and the heights by the golden ratio.
    float around = (float(u_spring) + random.x) / float(u_springs) - 0.5;
    float up = fract(0.618034 * float(uint(u_spring) + u_generation) + 0.5 + 0.5 * random.y);
    vec3 outward = bearing(u_azimuth + u_arc * around), p;
    bool landed = land(outward, mix(u_height_range.x, u_height_range.y, up), p);

    vec3 normal = ground_at(p).normal;
    Drop spring =
        Drop(p, 0.0, u_speed * direction_or(normal * vec3(1.0, 0.0, 1.0) + outward, outward), 0.0,
             normal, 1.0, landed ? SPRING : NOTHING, own, 0.0);
    Drop trial = spring;
    trial.kind = SLIDING;
    float ledge = 0.3 + smoothstep(-0.1, 0.6, normal.y);
    scores[own] =
        landed ? ledge * solitude(p) * show_made(trial, bearing(u_azimuth + 0.6 * u_arc * around))
               : 0.0;
    memoryBarrierShared();
    barrier();

    uint best = 0u;
    for (uint i = 1u; i < uint(CANDIDATES); i++)
        best = scores[i] > scores[best] ? i : best;
    if (own == best) {
        store_drop(u_spring, spring);
        if (!landed)
            any_dry = 1u;
    }
}
