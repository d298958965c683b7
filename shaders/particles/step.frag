#version 450 core
// One leapfrog substep: drift half of it, take the forces there, and drift the other half. Defined
// are ATTRACTORS, and any of GRAVITATION, FLOCK, TURBULENCE and FORCE.
#define ATTRACTOR_STORAGE flat in
#include "particles/attractors.glsl"
#include "particles/curl.glsl"
#include "particles/flock.glsl"
#include "physics/alarm.glsl"
#include "physics/colliders.glsl"

// Images, since llvmpipe loads from one faster than it fetches from a texture.
layout(rgba32f) uniform readonly image2D u_positions, u_velocities, u_traits;
uniform sampler2D u_pull, u_force_input;
uniform float u_turbulence, u_eddy_size;
uniform vec2 u_eddy_turn;
uniform uint u_seed;
uniform mat3 u_force_axes;
uniform vec3 u_force_position;
uniform vec2 u_force_extent;
uniform vec4 u_force_decoding; // a gain and an offset for red and green; zeros for a grey image
uniform float u_force_strength;

flat in vec3 gravity;
flat in vec3 blown; // the velocity that the wind adds
// The substep; the share of the velocity that drag leaves; the time for which a force, in effect,
// acts.
flat in vec3 timing;

layout(location = 0) out vec4 position;
layout(location = 1) out vec4 velocity;

// As in particles.c.
const uint BY_GRAVITY = 0u, BY_ATTRACTORS = 1u, BY_GRAVITATION = 2u, BY_TURBULENCE = 3u,
           BY_FORCE = 4u;
const float FASTEST = 1e7, FARTHEST = 1e12;

float force_grey(vec2 uv)
{
    return grey(textureLod(u_force_input, uv, 0.0));
}

vec3 force_at(vec3 p)
{
    vec2 uv = ((p - u_force_position) * u_force_axes).xy / u_force_extent * vec2(1.0, -1.0) + 0.5;
    vec2 push = textureLod(u_force_input, uv, 0.0).rg * u_force_decoding.xy + u_force_decoding.zw;
    if (u_force_decoding.x == 0.0) {
        vec3 texel = vec3(1.0 / vec2(textureSize(u_force_input, 0)), 0.0);
        push = vec2(force_grey(uv + texel.xz) - force_grey(uv - texel.xz),
                    force_grey(uv - texel.zy) - force_grey(uv + texel.zy)) /
               (2.0 * texel.xy * u_force_extent);
    }
    bool inside = all(lessThanEqual(abs(uv - 0.5), vec2(0.5)));
    return inside ? u_force_axes * vec3(u_force_strength * push, 0.0) : vec3(0.0);
}

struct Forces {
    vec3 sum;
    uint largest, cause; // the bits of the largest component, where NaN is larger than all
};

void add(inout Forces forces, vec3 acceleration, uint cause)
{
    uvec3 bits = floatBitsToUint(acceleration) & 0x7fffffffu;
    uint largest = max(bits.x, max(bits.y, bits.z));
    forces = Forces(forces.sum + acceleration, max(largest, forces.largest),
                    largest > forces.largest ? cause : forces.cause);
}

Forces forces_at(vec3 p, ivec2 texel)
{
    Forces forces = Forces(vec3(0.0), 0u, BY_GRAVITY);
    add(forces, gravity, BY_GRAVITY);
#ifndef FLOCK
    add(forces, attraction_at(p), BY_ATTRACTORS);
#endif
#ifdef GRAVITATION
    add(forces, texelFetch(u_pull, texel, 0).xyz, BY_GRAVITATION);
#endif
#ifdef TURBULENCE
    vec3 eddy = clamp(p / u_eddy_size, -1e9, 1e9);
    add(forces, u_turbulence * curl_noise(eddy, u_eddy_turn, u_seed), BY_TURBULENCE);
#endif
#ifdef FORCE
    add(forces, force_at(p), BY_FORCE);
#endif
    return forces;
}

void main()
{
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 start = imageLoad(u_positions, texel), moving = imageLoad(u_velocities, texel);
    vec4 traits = imageLoad(u_traits, texel);
    float dt = timing.x, age = start.w + dt, lifetime = moving.w;
    bool alive = start.w > 0.0 && (lifetime == 0.0 || age < lifetime);

    vec3 p = start.xyz + 0.5 * dt * moving.xyz;
    Forces forces = forces_at(p, texel);
    vec3 v = moving.xyz * timing.y + blown + forces.sum * timing.z;
#ifdef FLOCK
    v += steering(texel, p, v, traits.z, dt);
#endif
    p += 0.5 * dt * v;

    if (alive && !(is_within(v, FASTEST) && is_within(p, FARTHEST))) {
        raise_alarm(forces.cause);
        alive = false;
    }
    alive = alive && collide(p, v, start.xyz, traits.x, 0.5 * dt);
    position = alive ? vec4(p, age) : vec4(0.0);
    velocity = alive ? vec4(v, lifetime) : vec4(0.0);
}
