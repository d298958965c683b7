#version 450 core
// Ends a substep by colliding, and begins the next with Verlet's rule, the wind and the anchors.
// An invocation goes up a run of nodes, and reads the uniforms only once, since on llvmpipe they
// would cost nearly as much as all the rest.
#include "cloth/air.glsl"
#include "cloth/anchors.glsl"
#include "lib/hash.glsl"
#include "physics/alarm.glsl"
#include "physics/colliders.glsl"

layout(local_size_x = 32) in;

layout(rgba32f) uniform image2D u_settled, u_moving, u_next;
uniform bool u_starting;
uniform int u_run;
uniform vec3 u_gravity;
uniform float u_substep, u_kept, u_thickness;
uniform uint u_seed;

// As in cloth.c.
const uint BY_GRAVITY = 0u, BY_WIND = 1u, BY_ANCHORS = 2u, BY_COLLIDERS = 3u;
const float TORN = 25.0; // times its length: no cloth is meant to stretch so far

uint likeliest_cause(Sheet sheet)
{
    float moved = 0.0, torn = TORN * min(sheet.spacing.x, sheet.spacing.y);
#if ANCHORS > 0
    for (int i = 0; i < ANCHORS; i++)
        moved = max(moved, distance(anchors[i].corner, anchors[0].corner));
#endif
    float gravity = length(u_gravity), wind = max(u_drag, u_skin_drag) * dot(u_wind, u_wind);
    bool weak = max(gravity, wind) * u_substep * u_substep < 1e-3 * torn;
#ifdef COLLIDERS
    if (weak && moved < 0.5 * torn)
        return BY_COLLIDERS;
#endif
    return weak && moved > 0.0 ? BY_ANCHORS : wind > gravity ? BY_WIND : BY_GRAVITY;
}

// A perfectly flat sheet would have no side to buckle to.
vec3 starting_position(Sheet sheet, ivec2 node, vec3 face, uint seed)
{
    float crease = 1e-3 * min(sheet.spacing.x, sheet.spacing.y);
    return sheet.corner + sheet.steps * vec2(node) +
           face * crease * (hash_unit(hash_cell(seed, node)) - 0.5);
}

vec3 moving(int x, int y)
{
    return imageLoad(u_moving, ivec2(x, y)).xyz;
}

void main()
{
    ivec2 last = u_resolution - 1;
    int x = int(gl_GlobalInvocationID.x), first = int(gl_GlobalInvocationID.y) * u_run;
    if (x > last.x)
        return;
    Sheet sheet = read_sheet();
    Air air = read_air(u_substep);
    read_anchors(sheet);
    bool starting = u_starting, torn = false, stuck = false;
    float dt = u_substep, kept = u_kept, thickness = u_thickness;
    uint seed = u_seed;
    // Starting from rest, gravity has acted for half of the first substep on average.
    vec3 fall = u_gravity * dt * (starting ? 0.5 : 1.0), face = u_axes[2];

    vec3 below = moving(x, max(first - 1, 0)), here = moving(x, first);
    for (int y = first, end = min(first + u_run, last.y + 1); y < end; y++) {
        ivec2 node = ivec2(x, y);
        vec3 before = imageLoad(u_settled, node).xyz, p = here,
             above = moving(x, min(y + 1, last.y));
        vec3 across = moving(min(x + 1, last.x), y) - moving(max(x - 1, 0), y), up = above - below;
        below = here;
        here = above;
        if (starting)
            before = p = starting_position(sheet, node, face, seed);
        if (!is_within(p, 1e9) || !is_within(across, 2.0 * TORN * sheet.spacing.x) ||
            !is_within(up, 2.0 * TORN * sheet.spacing.y)) {
            torn = true;
            p = before;
        }
        vec3 v = (p - before) / dt;
        stuck = !collide(p, v, before, thickness, dt) || stuck;
        imageStore(u_settled, node, vec4(p, 1.0));

        v = kept * v + fall;
        v += blown(air, p, v, direction_or(cross(across, up), face));
        imageStore(u_next, node, tethered(sheet, p + v * dt, vec2(node)));
    }
    if (torn || stuck)
        raise_alarm(torn ? likeliest_cause(sheet) : BY_COLLIDERS);
}
