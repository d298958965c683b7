#version 450 core
// One step of a drop and its puff. Slots are reused in a ring, so births need no free list, and
// wetness is summed in integers, so nothing depends on the order of invocations.
#include "cascades/flow.glsl"

layout(local_size_x = 64) in;

layout(r32ui) uniform uimage3D u_splashes;
uniform Grid u_wetness_grid;
uniform bool u_wets;
uniform uint u_seed, u_step;
uniform int u_first_born, u_births, u_substeps;
uniform float u_dt, u_width, u_turbulence, u_spray, u_mist, u_puff_lifetime;
uniform float u_chance; // that a slot whose turn has come is filled
uniform float
    u_cycle; // the share of its interval that the first spring has had; negative if none moves

float spring_strength(int spring)
{
    float stayed = fract(u_cycle + float(spring) / float(u_springs));
    return u_cycle < 0.0 ? 1.0
                         : smoothstep(0.0, 0.05, stayed) * (1.0 - smoothstep(0.9, 1.0, stayed));
}

Drop born(int number)
{
    int spring = number % u_springs;
    uint key = hash_cell(u_seed, ivec2(u_step, number));
    Drop drop = load_drop(spring);
    vec3 random = random_offset(hash_next(key, 1u));
    // Water gathers in a few strands, and each step's comes in a gush of its own.
    float strand = hash_unit(hash_cell(u_seed + 1u, ivec2(spring, key % 7u)));
    float across = (float(key % 7u) + strand) / 3.5 - 1.0 + 0.2 * random.x;
    vec3 gush = random_offset(hash_cell(u_seed + 2u, ivec3(u_step / 2u, spring, key % 7u)));
    vec3 side = direction_or(cross(UP, drop.velocity), vec3(1.0, 0.0, 0.0));
    drop.position += 0.5 * u_width * across * side;
    for (int i = 0; i < 2; i++) {
        Ground ground = ground_at(drop.position);
        drop.position += ground.normal * clamp(FILM - ground.height, -u_width, u_width + FILM);
    }
    drop.position += drop.velocity * u_dt * (0.5 + 0.5 * random.y);
    drop.velocity += 0.14 * u_speed * gush;
    drop.lifetime = u_lifetime * (0.9 + 0.1 * random.z);
    drop.key = key >> 8;
    drop.foam = 0.4;
    bool due = hash_unit(hash_next(key, 2u)) < u_chance * spring_strength(spring);
    drop.kind = drop.kind == SPRING && due ? SLIDING : NOTHING;
    return drop;
}

Drop puff_from(Drop drop, int kind, vec3 velocity, uint key)
{
    float lifetime = u_puff_lifetime * (0.6 + 0.4 * hash_unit(key)) * (kind == SPRAY ? 0.6 : 1.0);
    return Drop(drop.position, 0.0, velocity, lifetime, drop.normal, 0.0, kind, key >> 8, 1.0);
}

void strike(inout Drop drop, inout Drop puff, float speed, uint key)
{
    vec3 aside = random_offset(hash_next(key, 1u));
    drop.velocity = 0.45 * drop.velocity + speed * (0.14 * aside + 0.05 * drop.normal);
    drop.foam = min(drop.foam + speed, 1.0);
    if (puff.kind == NOTHING && hash_unit(key) < u_mist * smoothstep(0.2, 1.2, speed)) {
        vec3 velocity = 0.4 * drop.velocity + speed * (0.3 * drop.normal + 0.2 * aside);
        puff = puff_from(drop, MIST, velocity, hash_next(key, 2u));
        drop.kind = NOTHING;
    }
}

void move_water(inout Drop drop, inout Drop puff, out Ground ground)
{
    uint key = hash_next(drop.key, u_step);
    float cling = u_cling * mix(0.5, 1.5, trait(drop, 1u)), dt = u_dt / float(u_substeps);
    drop.velocity += u_turbulence * sqrt(u_dt) * (drop.kind == SLIDING ? 1.0 : 0.25) *
                     random_offset(hash_next(key, 0u));
    for (int i = 0; i < u_substeps && drop.kind != NOTHING; i++) {
        float struck = flow(drop, cling, dt, ground);
        if (struck > 0.0)
            strike(drop, puff, struck, hash_next(key, uint(i) + 3u));
    }
    bool sliding = drop.kind == SLIDING;
    float speed = length(drop.velocity), frothing = sliding ? min(0.6 * speed, 1.0) : 1.0;
    drop.lying = mix(float(sliding), drop.lying, exp(-10.0 * u_dt));
    drop.foam = mix(frothing, drop.foam, exp(-4.0 * u_dt));
    // What lies in a hollow soaks away.
    drop.age += u_dt * (sliding && speed < 0.08 ? 4.0 : 1.0);
    if (drop.kind == FALLING && puff.kind == NOTHING &&
        hash_unit(hash_next(key, 1u)) < u_spray * u_dt * min(speed, 1.0))
        puff = puff_from(drop, SPRAY, 0.8 * drop.velocity + 0.1 * speed * random_offset(key),
                         hash_next(key, 2u));
}

void move_puff(inout Drop puff)
{
    vec3 drift = u_wind + 0.08 * random_offset(hash(puff.key)) +
                 u_gravity * (puff.kind == MIST ? 0.01 : -0.15) * UP;
    puff.velocity = mix(drift, puff.velocity, exp(-3.0 * u_dt));
    puff.age += u_dt;
    Ground ground;
    advance(puff, u_dt, ground);
}

void retire(inout Drop drop)
{
    if (drop.age >= drop.lifetime || drop.position.y < u_rock_grid.low.y || is_solid(drop.position))
        drop.kind = NOTHING;
}

// Adds to the samples within two of a point, in 256ths of a drop.
void splash(vec3 p, float amount)
{
    vec3 at = (p - u_wetness_grid.low) / u_wetness_grid.spacing;
    for (int i = amount > 0.0 ? 0 : 64; i < 64; i++) {
        ivec3 cell = ivec3(floor(at)) + ivec3(i & 3, i >> 2 & 3, i >> 4) - 1;
        vec3 way = vec3(cell) - at;
        float near = 1.0 - 0.25 * dot(way, way);
        if (near > 0.0 && cell == clamp(cell, ivec3(0), u_wetness_grid.samples - 1))
            imageAtomicAdd(u_splashes, cell, uint(256.0 * amount * near * near));
    }
}

void main()
{
    int index = int(gl_GlobalInvocationID.x), slot = u_springs + index;
    if (index >= u_drop_count)
        return;
    Drop drop = load_drop(slot), puff = load_drop(slot + u_drop_count);
    if (index >= u_first_born && index < u_first_born + u_births)
        drop = born(index - u_first_born);
    if (puff.kind != NOTHING)
        move_puff(puff);
    if (drop.kind != NOTHING) {
        Ground ground;
        move_water(drop, puff, ground);
        splash(drop.position, u_wets ? 1.0 - smoothstep(0.02, 0.1, ground.height) : 0.0);
    }
    retire(drop);
    retire(puff);
    store_drop(slot, drop);
    store_drop(slot + u_drop_count, puff);
}
