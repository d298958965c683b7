#version 450 core
// One invocation for each particle that an emitter gives birth to. GRAVITATION may be defined.
#include "lib/hash.glsl"
#include "particles/attractors.glsl"
#include "physics/colliders.glsl"

layout(local_size_x = 512) in;

layout(rgba32f) uniform writeonly image2D u_positions, u_velocities, u_traits;
uniform sampler2D u_pull;
uniform ivec3 u_ring; // the emitter's first slot, its count of slots, and the next to fill
uniform uint u_seed, u_births, u_batch_size;
uniform uint u_first_batch, u_last_batch; // the last of a loop is batch 0 again
uniform vec2 u_ages;                      // of the first batch, and the time between batches
uniform int u_shape;
uniform mat3 u_axes;
uniform vec3 u_centre, u_extent, u_velocity, u_gravity;
uniform vec2 u_lifetime, u_radius;
uniform float u_concentration, u_scatter, u_orbit, u_mass;

const int SHAPE_BOX = 1, SHAPE_CYLINDER = 2;

uint random_state;

float random()
{
    random_state = hash_next(random_state, 0u);
    return hash_unit(random_state);
}

vec2 on_circle()
{
    float angle = 6.2831853 * random();
    return vec2(cos(angle), sin(angle));
}

// A distance from 0 to 1. An exponent of 1 / n is even in n dimensions.
float outward(float exponent)
{
    return pow(1.0 - random(), exponent);
}

vec3 on_sphere()
{
    float z = 2.0 * random() - 1.0;
    return vec3(on_circle() * sqrt(max(1.0 - z * z, 0.0)), z);
}

uniform float u_kept; // the share that is born, where keys lower the rate

// From -1 to 1.
vec3 in_shape()
{
    float crowding = 1.0 + u_concentration;
    vec3 cube = vec3(random(), random(), random()) * 2.0 - 1.0;
    if (u_shape == SHAPE_BOX)
        return cube * (u_concentration > 0.0 ? outward(u_concentration / 3.0) : 1.0);
    if (u_shape == SHAPE_CYLINDER)
        return vec3(on_circle() * outward(crowding / 2.0), cube.y).xzy;
    return on_sphere() * outward(crowding / 3.0);
}

vec3 orbital_velocity(vec3 offset, ivec2 texel)
{
    vec3 pull = attraction_at(u_centre + offset), axis = u_axes[1];
#ifdef GRAVITATION
    pull += texelFetch(u_pull, texel, 0).xyz;
#endif
    vec3 spoke = offset - axis * dot(offset, axis);
    float squared_speed = clamp(-dot(pull, spoke), 0.0, 1e30);
    return direction_or(cross(axis, spoke), vec3(0.0)) * sqrt(squared_speed);
}

void main()
{
    uint index = gl_GlobalInvocationID.x, batch = index / u_batch_size;
    if (index >= u_births)
        return;
    int slot = u_ring.x + (u_ring.z + int(index)) % u_ring.y, width = imageSize(u_traits).x;
    ivec2 texel = ivec2(slot % width, slot / width);
    uint number = u_first_batch + batch;
    random_state =
        hash_next(hash_next(u_seed, number == u_last_batch ? 0u : number), index % u_batch_size);

    vec3 offset = u_axes * (0.5 * u_extent * in_shape());
    vec3 v = u_velocity + u_scatter * outward(1.0 / 3.0) * on_sphere();
    if (u_orbit != 0.0)
        v += u_orbit * orbital_velocity(offset, texel);
    float lifetime = mix(u_lifetime.x, u_lifetime.y, random());
    float radius = mix(u_radius.x, u_radius.y, random());

    // It has flown since its own moment within the step, so a stream does not come in bands.
    float age = max(u_ages.x - float(batch) * u_ages.y, 1e-30);
    vec3 start = u_centre + offset, p = start + age * (v + 0.5 * age * u_gravity);
    v += age * u_gravity;
    bool alive = collide(p, v, start, radius, 0.0) && (lifetime == 0.0 || age < lifetime);
    float own = random();
    alive = alive && (u_kept >= 1.0 || random() < u_kept);
    imageStore(u_positions, texel, alive ? vec4(p, age) : vec4(0.0));
    imageStore(u_velocities, texel, alive ? vec4(v, lifetime) : vec4(0.0));
    imageStore(u_traits, texel, vec4(radius, 0.0, own, u_mass));
}
