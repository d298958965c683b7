#version 450 core
// Sums what a run of slots does to each particle: as its neighbours in a FLOCK, or else by
// gravitation, perhaps with REPULSION. An invocation sees to BLOCK particles.

#ifndef BLOCK
#define BLOCK 1
#endif

layout(local_size_x = 32) in;

layout(rgba32f) uniform readonly image2D u_midway, u_velocities;
uniform ivec2 u_sources;
uniform int u_count;
uniform bool u_begun; // the sums hold those of earlier runs

#ifdef FLOCK
layout(rgba32f) uniform image2D u_crowding, u_heading, u_centre;
uniform float u_flock_sight;

struct Sums {
    vec3 crowding; // away from those that are close
    vec3 heading;  // the neighbours' velocities
    vec4 centre;   // the ways to them, and in w their total weight
};

const Sums NOTHING = Sums(vec3(0.0), vec3(0.0), vec4(0.0));

void add(inout Sums sums, vec3 way, float alive, vec3 velocity)
{
    way /= u_flock_sight;
    float squared = dot(way, way), near = inversesqrt(max(squared, 1e-12));
    float weight = squared > 0.0 ? alive * max(1.0 - squared, 0.0) : 0.0;
    float close = alive * max(1.0 - 2.0 * squared * near, 0.0);
    sums.crowding -= way * (near * close);
    sums.heading += weight * velocity;
    sums.centre += weight * vec4(way, 1.0);
}

void store(Sums sums, ivec2 texel)
{
    if (u_begun) {
        sums.crowding += imageLoad(u_crowding, texel).xyz;
        sums.heading += imageLoad(u_heading, texel).xyz;
        sums.centre += imageLoad(u_centre, texel);
    }
    imageStore(u_crowding, texel, vec4(sums.crowding, 0.0));
    imageStore(u_heading, texel, vec4(sums.heading, 0.0));
    imageStore(u_centre, texel, sums.centre);
}
#else
layout(rgba32f) uniform image2D u_pull;
uniform float u_mass, u_gravitation_strength, u_gravitation_repulsion, u_gravitation_softening;

#define Sums vec3
const Sums NOTHING = vec3(0.0);

// The least softening keeps a particle's pull on itself, which is along no way at all, finite.
void add(inout Sums pull, vec3 way, float alive, vec3 velocity)
{
    float softening = max(u_gravitation_softening * u_gravitation_softening, 1e-12);
    float near = inversesqrt(dot(way, way) + softening), squared = near * near;
#ifdef REPULSION
    float strength = alive * (u_gravitation_strength - u_gravitation_repulsion * squared);
    pull += way * (squared * near) * strength;
#else
    pull += way * (alive * squared * near);
#endif
}

void store(Sums pull, ivec2 texel)
{
#ifndef REPULSION
    pull *= u_gravitation_strength;
#endif
    vec4 before = u_begun ? imageLoad(u_pull, texel) : vec4(0.0);
    imageStore(u_pull, texel, before + vec4(u_mass * pull, 0.0));
}
#endif

ivec2 texel_of(int slot)
{
    return ivec2(slot & 1023, slot >> 10);
}

void main()
{
    uvec3 invocation = gl_GlobalInvocationID;
    int first = BLOCK * int(invocation.x + invocation.y * gl_NumWorkGroups.x * gl_WorkGroupSize.x);
    vec3 own[BLOCK];
    Sums sums[BLOCK];
    for (int i = 0; i < BLOCK; i++) {
        own[i] = imageLoad(u_midway, texel_of(min(first + i, u_count - 1))).xyz;
        sums[i] = NOTHING;
    }
    for (int source = u_sources.x; source < u_sources.y; source++) {
        vec4 other = imageLoad(u_midway, texel_of(source));
        vec3 velocity = imageLoad(u_velocities, texel_of(source)).xyz;
        for (int i = 0; i < BLOCK; i++)
            add(sums[i], other.xyz - own[i], other.w, velocity);
    }
    for (int i = 0; i < BLOCK; i++)
        if (first + i < u_count)
            store(sums[i], texel_of(first + i));
}
