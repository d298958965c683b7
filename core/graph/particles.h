/* Particles on the GPU. Shaders read them through lib/particles.glsl. */
#ifndef PT_GRAPH_PARTICLES_H
#define PT_GRAPH_PARTICLES_H

#include "base/vector.h"
#include "graph/node.h"

enum { PT_MAX_PARTICLES = 1 << 24 };

/* Slot i is texel (i % width, i / width) of three PT_RGBA32F textures of one size. A particle keeps
 * its slot for life; a slot whose radius is 0 is empty, and its other numbers mean nothing.
 * A node offers them from `prepare` on, at first with their count alone. */
struct pt_particles {
    int count;                   /* of slots; the texels after them are empty */
    struct pt_texture *position; /* x, y, z; then the age in seconds */
    struct pt_texture *velocity; /* x, y, z a second; then the lifetime, or 0 if it is endless */
    /* The radius; the share of life that has gone, or 0 if it is endless; a random number from 0 to
     * 1 that the particle keeps for life; and the mass. */
    struct pt_texture *traits;
    /* For framing: a guess at where bursts, and streams that have only just begun, will reach. It
     * is pt_box_empty() when the living are the better guide. */
    struct pt_box expected;
};

/* One slot's three texels. */
struct pt_particle {
    struct pt_vec3 position;
    float age;
    struct pt_vec3 velocity;
    float lifetime;
    float radius, share, random, mass;
};

/* Waits for the GPU and gives the living particles in the order of their slots. */
bool pt_particles_read(struct pt_arena *arena, const struct pt_particles *particles,
                       struct pt_particle **living, size_t *count, struct pt_error *err);

/* For `prepare`: the bytes of the list that reading an input's particles makes. */
double pt_particles_read_bytes(const struct pt_input *input);

/* What a camera should take in: the box around the living, less the strays at each end of each
 * axis, and where more are expected. It may be pt_box_empty(). Waits for the GPU. */
bool pt_particles_subject(const struct pt_particles *particles, struct pt_box *box,
                          struct pt_error *err);

/* Among a pass's bindings, fills the samplers of lib/particles.glsl. */
// clang-format off
#define PT_PARTICLES(p)                                          \
    PT_TEXTURE("particle_position", (p)->position, PT_NEAREST),  \
    PT_TEXTURE("particle_velocity", (p)->velocity, PT_NEAREST),  \
    PT_TEXTURE("particle_traits", (p)->traits, PT_NEAREST)
// clang-format on

#endif
