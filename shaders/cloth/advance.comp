#version 450 core
// Ends a substep by colliding, and begins the next with Verlet's rule, the wind and the anchors.
// ANCHORS is their number.
#include "lib/hash.glsl"
#include "physics/alarm.glsl"
#include "physics/colliders.glsl"

#ifndef ANCHORS
#define ANCHORS 1
#endif

const int GUST_WAVES = 6;

layout(local_size_x = 32) in;

layout(rgba32f) uniform image2D u_settled, u_moving, u_next;
uniform bool u_starting;
uniform ivec2 u_resolution;
uniform vec2 u_extent;
uniform mat3 u_axes;
uniform vec3 u_gravity, u_wind;
uniform float u_substep, u_kept, u_drag, u_skin_drag, u_thickness;
uniform uint u_seed;
uniform vec4 u_gusts[2 * GUST_WAVES]; // the wave vector and the phase; then the velocity
#if ANCHORS > 0
uniform vec4 u_anchors[2 * ANCHORS]; // the two end nodes; then the way that it has moved
#endif

// As in cloth.c.
const uint BY_GRAVITY = 0u, BY_WIND = 1u, BY_ANCHORS = 2u, BY_COLLIDERS = 3u;
const float TORN = 25.0; // times its length: no cloth is meant to stretch so far

vec2 spacing()
{
    return u_extent / vec2(u_resolution - 1);
}

vec3 flat_position(vec2 node)
{
    return u_axes * vec3(node * spacing() - 0.5 * u_extent, 0.0);
}

vec3 neighbour(ivec2 node)
{
    return imageLoad(u_moving, clamp(node, ivec2(0), u_resolution - 1)).xyz;
}

vec3 air_at(vec3 p)
{
    vec3 air = u_wind;
    for (int i = 0; i < GUST_WAVES; i++)
        air += u_gusts[2 * i + 1].xyz * sin(dot(u_gusts[2 * i], vec4(p, 1.0)));
    return air;
}

// The change of velocity. It is taken implicitly, so the cloth never overtakes the air.
vec3 blown(vec3 airflow, vec3 normal)
{
    vec3 through = normal * dot(airflow, normal);
    vec2 caught = vec2(u_drag, u_skin_drag) * length(airflow) * u_substep;
    caught /= 1.0 + caught;
    return caught.x * through + caught.y * (airflow - through);
}

// Keeps p within its flat distance of each anchor. The inverse mass in w is 0 if it is one.
vec4 tethered(vec3 p, vec2 node)
{
    vec4 held = vec4(0.0, 0.0, 0.0, 1.0);
#if ANCHORS > 0
    for (int i = 0; i < ANCHORS; i++) {
        vec2 from = u_anchors[2 * i].xy, line = u_anchors[2 * i].zw - from;
        vec2 along = line * spacing();
        float share = dot((node - from) * spacing(), along) / max(dot(along, along), 1e-30);
        vec2 nearest = from + line * clamp(share, 0.0, 1.0);
        vec3 moved = u_anchors[2 * i + 1].xyz, way = p - flat_position(nearest) - moved;
        float slack = length((node - nearest) * spacing()) / max(length(way), 1e-30);
        p -= way * max(1.0 - slack, 0.0);
        if (all(lessThanEqual(abs(node - nearest), vec2(0.5))))
            held = vec4(flat_position(node) + moved, 0.0);
    }
#endif
    return held.w == 0.0 ? held : vec4(p, 1.0);
}

uint likeliest_cause(vec3 p)
{
    float moved = 0.0, torn = TORN * min(spacing().x, spacing().y);
#if ANCHORS > 0
    for (int i = 0; i < ANCHORS; i++)
        moved = max(moved, distance(u_anchors[2 * i + 1].xyz, u_anchors[1].xyz));
#endif
    float gravity = length(u_gravity), wind = max(u_drag, u_skin_drag) * dot(u_wind, u_wind);
    bool weak = max(gravity, wind) * u_substep * u_substep < 1e-3 * torn;
#ifdef COLLIDERS
    if (weak && moved < 0.5 * torn)
        return BY_COLLIDERS;
#endif
    return weak && moved > 0.0 ? BY_ANCHORS : wind > gravity ? BY_WIND : BY_GRAVITY;
}

void main()
{
    ivec2 node = ivec2(gl_GlobalInvocationID.xy);
    if (node.x >= u_resolution.x)
        return;
    vec3 before = imageLoad(u_settled, node).xyz, p = imageLoad(u_moving, node).xyz;
    vec3 across = neighbour(node + ivec2(1, 0)) - neighbour(node - ivec2(1, 0));
    vec3 up = neighbour(node + ivec2(0, 1)) - neighbour(node - ivec2(0, 1));
    vec3 normal = direction_or(cross(across, up), u_axes[2]);
    if (u_starting) {
        // A perfectly flat sheet would have no side to buckle to.
        float crease = 1e-3 * min(spacing().x, spacing().y);
        before = p = flat_position(vec2(node)) +
                     u_axes[2] * crease * (hash_unit(hash_cell(u_seed, node)) - 0.5);
    }
    if (!is_within(p, 1e9) || !is_within(across / spacing().x, 2.0 * TORN) ||
        !is_within(up / spacing().y, 2.0 * TORN)) {
        raise_alarm(likeliest_cause(p));
        p = before;
    }

    vec3 v = (p - before) / u_substep;
    if (!collide(p, v, before, u_thickness, u_substep))
        raise_alarm(BY_COLLIDERS);
    imageStore(u_settled, node, vec4(p, 1.0));

    // Starting from rest, gravity has acted for half of the first substep on average.
    v = u_kept * v + u_gravity * u_substep * (u_starting ? 0.5 : 1.0);
    v += blown(air_at(p) - v, normal);
    imageStore(u_next, node, tethered(p + v * u_substep, vec2(node)));
}
