/* The state of a `particles` node, which its emitters, forces and pair passes share. */
#ifndef PT_NODES_PARTICLES_SYSTEM_H
#define PT_NODES_PARTICLES_SYSTEM_H

#include "graph/particles.h"
#include "physics/alarm.h"

enum { PT_MAX_EMITTERS = 32 };
enum { PT_MAX_ATTRACTORS = 6 }; /* step.vert hands them on, and every device has 16 outputs */

enum { PT_SLOTS_IN_ROW = 1024 }; /* as in pairs.comp */

/* Particles are born in batches: one at a time at a `rate`, or `count` at once. */
struct pt_emitter {
    bool on;
    float rate;
    int count;
    float interval, lifetime[2];
    int shape;
    float position[3], rotation[3], extent[3], concentration;
    float velocity[3], scatter, orbit;
    float radius[2], mass;

    int first_slot, slots, next_slot; /* its own ring of slots; the last counts from the first */
    int batch_size;
    double batches, steps; /* so many batches come in so many steps */
};

struct pt_attractor {
    bool on;
    float position[3], strength;
    int falloff;
    float softening, wander[3], period;
};

struct pt_force {
    bool on;
    struct pt_input input;
    float strength, position[3], rotation[3], extent[2];
};

struct pt_gravitation {
    bool on;
    float strength, repulsion, softening;
};

struct pt_flock {
    bool on;
    float speed, agility, sight, separation, alignment, cohesion, seeking, bobbing, foresight;
};

struct pt_system {
    struct pt_list emitters, attractors, colliders;
    float gravity[3], drag, wind[3], turbulence, eddy_size, eddy_rate;
    struct pt_force force;
    struct pt_gravitation gravitation;
    struct pt_flock flock;
    int substeps;

    /* As struct pt_particles has them, but here an age of 0 marks an empty slot, and the traits are
     * those at birth. */
    struct pt_pair position, velocity;
    struct pt_texture *traits;
    /* What the pair passes read, and their sums: the pull of gravitation, and a flock's three. */
    struct pt_texture *midway, *pull, *crowding, *heading, *centre;
    float attraction[PT_MAX_ATTRACTORS][8]; /* as particles/attractors.glsl takes them */
    struct pt_alarm alarm;
    struct pt_particles value;
};

extern const struct pt_param pt_emitter_item, pt_attractor_item;

/* Checks the emitters, shares out the slots, and sets the node's `settle`. */
bool pt_emitters_prepare(struct pt_node *node, struct pt_error *err);

/* Gives birth to the particles that are due in this step, or at the start. */
bool pt_emitters_run(struct pt_node *node, struct pt_error *err);

/* For pt_particles.expected. */
struct pt_box pt_emitters_expected(const struct pt_node *node);

/* Fills in `attraction` for the moment when `share` of this step has passed. */
void pt_attractors_move(struct pt_node *node, double share);

/* Refuses more pairs than can be done. */
bool pt_pairs_check(const struct pt_node *node, struct pt_error *err);

/* Sums over all pairs, at the positions `ahead` seconds from now. */
bool pt_pairs_run(struct pt_node *node, double ahead, struct pt_error *err);

// clang-format off
#define PT_ATTRACTORS(system) \
    PT_ARRAY("attractors", *(system)->attraction, 8 * (size_t)(system)->attractors.count)
// clang-format on

#endif
