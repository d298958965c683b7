// How water moves, and its particles as a compute shader changes them.
#include "cascades/ground.glsl"
#include "cascades/slots.glsl"

layout(rgba32f) uniform image2D u_positions;
layout(rgba32f) uniform image2D u_velocities;
layout(rgba32f) uniform image2D u_poses;
layout(rgba32f) uniform image2D u_natures;
uniform float u_gravity, u_drag, u_friction, u_cling, u_speed, u_lifetime;
uniform vec3 u_wind;

const float FILM = 0.006; // how far above the rock water slides

Drop load_drop(int slot)
{
    ivec2 texel = slot_texel(slot);
    return unpack_drop(imageLoad(u_positions, texel), imageLoad(u_velocities, texel),
                       imageLoad(u_poses, texel), imageLoad(u_natures, texel));
}

void store_drop(int slot, Drop drop)
{
    ivec2 texel = slot_texel(slot);
    imageStore(u_positions, texel, vec4(drop.position, drop.age));
    imageStore(u_velocities, texel, vec4(drop.velocity, drop.lifetime));
    imageStore(u_poses, texel, vec4(drop.normal, drop.lying));
    imageStore(u_natures, texel, vec4(drop.kind, drop.key, drop.foam, 0.0));
}

// Moves on by the velocity, but never into the rock. Returns the speed that the rock took away.
float advance(inout Drop drop, float dt, out Ground ground)
{
    vec3 next = drop.position + dt * drop.velocity;
    ground = ground_at(next);
    float lost = 0.0;
    if (ground.height < FILM) {
        lost = max(-dot(drop.velocity, ground.normal), 0.0);
        next += ground.normal * min(FILM - ground.height, FILM + dt * length(drop.velocity));
        drop.velocity += lost * ground.normal;
    }
    bool blocked = is_solid(next);
    drop.position = blocked ? drop.position : next;
    drop.velocity *= blocked ? 0.5 : 1.0;
    return lost;
}

// Sliding water is pulled toward the rock, so it leaves only where an overhang or its own speed
// round an edge outdoes that pull. Returns the speed at which falling water has struck, or 0.
float flow(inout Drop drop, float cling, float dt, out Ground ground)
{
    bool sliding = drop.kind == SLIDING;
    vec3 around = sliding ? vec3(0.0) : u_wind;
    drop.velocity -= dt * u_gravity * (sliding ? UP + cling * drop.normal : UP);
    drop.velocity = mix(around, drop.velocity, exp(-dt * (sliding ? u_friction : u_drag)));
    float lost = advance(drop, dt, ground);
    drop.kind = ground.height < (sliding ? 2.5 * FILM : FILM) ? SLIDING : FALLING;
    drop.normal = drop.kind == SLIDING ? ground.normal : drop.normal;
    return sliding ? 0.0 : lost;
}
