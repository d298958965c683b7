/* When particles are born, and into which slots. The schedule is worked out here, so births need
 * neither a free list nor atomic counters, and do not depend on the order of invocations. */
#include "base/hash.h"
#include "graph/keys.h"
#include "nodes/particles/system.h"
#include "physics/colliders.h"
#include "physics/motion.h"

#include <stdio.h>

enum { BIRTH_GROUP = 512 }; /* as in birth.comp */

static const struct pt_param params[] = {
    PT_FLOAT(struct pt_emitter, rate, .keyed = true, .absent = "1000, unless there is a count",
             .min = 0, .max = 1e9, .unit = "particles a second", .help = "a steady stream"),
    PT_INT(struct pt_emitter, count, .absent = "1000 with gravitation or a flock", .min = 1,
           .max = PT_MAX_PARTICLES, .help = "a burst of so many, at the start"),
    PT_FLOAT(struct pt_emitter, interval, .absent = "one burst, or one to a loop", .min = 0.001,
             .max = 1e6, .unit = "seconds", .help = "the time from one burst to the next"),
    PT_FLOATS(struct pt_emitter, lifetime, .absent = "[1, 2], or for a lone burst no end",
              .min = 0.001, .max = 1e6, .unit = "seconds", .help = "the shortest and the longest"),
    PT_CHOICE(struct pt_emitter, shape, .def = "\"ellipsoid\"",
              .choices = PT_CHOICES("ellipsoid", "box", "cylinder"),
              .help = "they are born anywhere in it; a flat cylinder is a disk"),
    PT_FLOATS(struct pt_emitter, position, .keyed = true, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .help = "its centre"),
    PT_FLOATS(struct pt_emitter, rotation, .keyed = true, .def = "0", .min = -360, .max = 360,
              .unit = "degrees", .help = PT_ROTATION_HELP),
    PT_FLOATS(struct pt_emitter, extent, .keyed = true,
              .absent = "a point, or 2 with gravitation or a flock", .min = 0, .max = PT_FAR,
              .help = "its whole width, height and depth"),
    PT_FLOAT(struct pt_emitter, concentration, .keyed = true, .def = "0", .min = 0, .max = 20,
             .help = "0 spreads them evenly; more crowds them toward the centre"),
    PT_FLOATS(struct pt_emitter, velocity, .keyed = true, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .unit = "a second", .help = "at birth"),
    PT_FLOAT(struct pt_emitter, scatter, .keyed = true, .def = "0", .min = 0, .max = PT_FAR,
             .unit = "a second", .help = "the largest random velocity that is added"),
    PT_FLOAT(struct pt_emitter, orbit, .keyed = true, .def = "0", .min = -10, .max = 10,
             .help = "1 adds the velocity that circles the emitter's own Y axis, under the pull of "
                     "attractors and gravitation"),
    PT_FLOATS(struct pt_emitter, radius, .keyed = true, .def = "[0.01, 0.02]", .min = 1e-6,
              .max = PT_FAR, .help = "of a particle: the least and the greatest"),
    PT_FLOAT(struct pt_emitter, mass, .def = "1", .min = 0, .max = 1e12,
             .help = "for gravitation: of all its particles together; with 0 they feel a pull but "
                     "exert none, and cost far less"),
    {0},
};

const struct pt_param pt_emitter_item = {
    .type = PT_PARAM_GROUP, .size = sizeof(struct pt_emitter), .fields = params};

static bool interacts(const struct pt_system *system)
{
    return system->gravitation.on || system->flock.on;
}

static bool check(const struct pt_node *node, const struct pt_emitter *emitter,
                  struct pt_error *err)
{
    if (emitter->rate == 0 && pt_node_given(node, &emitter->rate))
        return pt_refuse(err, pt_node_place(node, &emitter->rate),
                         "\"rate\" is never above 0; leave out the emitter instead");
    if (emitter->rate > 0 && (emitter->count || emitter->interval > 0))
        return pt_refuse(err, pt_node_place(node, &emitter->rate),
                         "an emitter has either a \"rate\", or a \"count\" and perhaps an "
                         "\"interval\"; leave out one, or use two emitters");
    const float *ranges[] = {emitter->lifetime, emitter->radius};
    for (size_t i = 0; i < PT_COUNT(ranges); i++)
        if (ranges[i][0] > ranges[i][1])
            return pt_refuse(err, pt_node_place(node, ranges[i]),
                             "\"%s\" runs from %g down to %g; put the lesser first",
                             i ? "radius" : "lifetime", ranges[i][0], ranges[i][1]);
    return true;
}

static void fill_in(const struct pt_node *node, struct pt_emitter *emitter)
{
    const struct pt_system *system = node->state;
    if (interacts(system) && !pt_node_given(node, emitter->extent))
        emitter->extent[0] = emitter->extent[1] = emitter->extent[2] = 2;
    if (interacts(system) && !pt_node_given(node, &system->emitters))
        emitter->velocity[1] = emitter->scatter = 0;
    if (emitter->rate == 0 && !emitter->count) {
        if (interacts(system) || emitter->interval > 0)
            emitter->count = 1000;
        else
            emitter->rate = 1000;
    }
    if (emitter->lifetime[1] == 0 && (emitter->rate > 0 || emitter->interval > 0)) {
        emitter->lifetime[0] = 1;
        emitter->lifetime[1] = 2;
    }
}

/* Steps within which each of its particles is dead. Ages are sums of floats, hence the slack. */
static double longest_life(const struct pt_node *node, const struct pt_emitter *emitter)
{
    return ceil(1.001 * emitter->lifetime[1] / node->graph->clock.dt) + 1;
}

/* Gives the slots that it needs. */
static double schedule(const struct pt_node *node, struct pt_emitter *emitter)
{
    const struct pt_clock *clock = &node->graph->clock;
    double rate = emitter->interval > 0 ? 1.0 / emitter->interval : emitter->rate;
    emitter->batch_size = PT_MAX(emitter->count, 1);
    emitter->steps = clock->period ? (double)clock->period : 1;
    emitter->batches = rate * emitter->steps * clock->dt;
    if (clock->period && emitter->lifetime[1] > 0)
        emitter->batches = fmax(round(emitter->batches), 1);
    double alive = ceil(longest_life(node, emitter) * emitter->batches / emitter->steps);
    return emitter->batch_size * fmax(alive, 1);
}

bool pt_emitters_prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_system *system = node->state;
    struct pt_emitter *emitter = system->emitters.items;
    double longest = 0;
    for (int i = 0; i < system->emitters.count; i++, emitter++) {
        emitter->rate = pt_keys_peak(node, &emitter->rate); /* until the first step */
        if (!check(node, emitter, err))
            return false;
        fill_in(node, emitter);
        double slots = schedule(node, emitter);
        if (system->value.count + slots > PT_MAX_PARTICLES)
            return pt_refuse(err, pt_node_place(node, emitter),
                             "%.0f particles could be alive at once, and the limit is %d; lower "
                             "the \"rate\", \"count\" or \"lifetime\"",
                             system->value.count + slots, PT_MAX_PARTICLES);
        emitter->first_slot = system->value.count;
        emitter->slots = (int)slots;
        system->value.count += emitter->slots;
        longest = emitter->lifetime[1] > 0 ? fmax(longest, longest_life(node, emitter)) : INFINITY;
    }
    /* Particles that act on each other hand the past down to the newborn. */
    if (!interacts(system) && isfinite(longest))
        node->settle = (int64_t)longest;
    return true;
}

struct litter {
    int size;           /* particles */
    double first_batch; /* its number, from the start or within the loop */
    double first_age;   /* in steps */
};

static struct litter litter_due(const struct pt_node *node, const struct pt_emitter *emitter)
{
    const struct pt_clock *clock = &node->graph->clock;
    bool cyclic = clock->period && emitter->batches > 0;
    if (clock->step == 0 && !cyclic)
        return (struct litter){.size = emitter->batch_size};
    /* A loop's steps count from 1, and its last batch falls on frame 0. */
    int64_t count = clock->step;
    if (cyclic)
        count =
            ((count - clock->first_frame - 1) % clock->period + clock->period) % clock->period + 1;
    /* A hair more, so that a batch that is due at the end of a step is not lost to rounding. */
    double step = (double)count, slack = cyclic ? 1 : 1 + 2e-7;
    double first = floor((step - 1) * slack * emitter->batches / emitter->steps) + 1;
    double last = floor(step * slack * emitter->batches / emitter->steps);
    if (last < first)
        return (struct litter){0};
    return (struct litter){(int)fmin((last + 1 - first) * emitter->batch_size, emitter->slots),
                           first, step - first * emitter->steps / emitter->batches};
}

static bool give_birth(struct pt_node *node, int index, struct litter litter, struct pt_error *err)
{
    static const float origin[3];
    struct pt_system *system = node->state;
    const struct pt_emitter *emitter = (const struct pt_emitter *)system->emitters.items + index;
    double dt = node->graph->clock.dt;
    double gap = emitter->batches > 0 ? dt * emitter->steps / emitter->batches : 0;
    float axes[9];
    pt_rotation(emitter->rotation, axes);
    char defines[48];
    snprintf(defines, sizeof defines, "ATTRACTORS=%d%s", system->attractors.count,
             system->gravitation.on ? " GRAVITATION" : "");
    const struct pt_binding *bindings = PT_BINDINGS(
        PT_TEXTURE("positions", system->position.front, 0),
        PT_TEXTURE("velocities", system->velocity.front, 0),
        PT_TEXTURE("traits", system->traits, 0), PT_TEXTURE("pull", system->pull, PT_NEAREST),
        PT_ATTRACTORS(system), PT_SET("seed", pt_hash_next(node->seed, index)),
        PT_SET("ring", emitter->first_slot, emitter->slots, emitter->next_slot),
        PT_SET("births", litter.size),
        PT_SET("kept", !emitter->count ? emitter->rate / pt_keys_peak(node, &emitter->rate) : 1),
        PT_SET("batch_size", emitter->batch_size),
        PT_SET("first_batch", fmod(litter.first_batch, 0x1p32)),
        PT_SET("last_batch", node->graph->clock.period ? fmod(emitter->batches, 0x1p32) : 0),
        PT_SET("ages", litter.first_age * dt, gap), PT_SET("shape", emitter->shape),
        PT_ARRAY("centre", emitter->position, 3), PT_ARRAY("axes", axes, 9),
        PT_ARRAY("extent", emitter->extent, 3), PT_SET("concentration", emitter->concentration),
        PT_ARRAY("velocity", emitter->velocity, 3), PT_SET("scatter", emitter->scatter),
        PT_SET("orbit", emitter->orbit), PT_ARRAY("lifetime", emitter->lifetime, 2),
        PT_ARRAY("radius", emitter->radius, 2), PT_SET("mass", emitter->mass / emitter->slots));
    return pt_colliders_run(node, &system->colliders, origin,
                            &(struct pt_pass){"particles/birth.comp", defines, .bindings = bindings,
                                              .groups = {pt_divide_up(litter.size, BIRTH_GROUP)}},
                            err);
}

bool pt_emitters_run(struct pt_node *node, struct pt_error *err)
{
    struct pt_system *system = node->state;
    struct pt_emitter *emitters = system->emitters.items;
    struct litter litters[PT_MAX_EMITTERS];
    bool orbits = false;
    int count = system->emitters.count;
    pt_attractors_move(node, 1);
    for (int i = 0; i < count; i++) {
        litters[i] = litter_due(node, &emitters[i]);
        if (litters[i].size && !give_birth(node, i, litters[i], err))
            return false;
        orbits |= litters[i].size && emitters[i].orbit != 0 && system->gravitation.on;
    }
    /* The pull on the newborn is known only once they are there, so they are born twice. */
    if (orbits && !pt_pairs_run(node, 0, err))
        return false;
    for (int i = 0; i < count; i++) {
        if (orbits && litters[i].size && !give_birth(node, i, litters[i], err))
            return false;
        emitters[i].next_slot = (emitters[i].next_slot + litters[i].size) % emitters[i].slots;
    }
    return true;
}

/* The box that holds its particles at an age, under gravity, drag and wind alone. */
static struct pt_box with_flight(struct pt_box box, const struct pt_system *system,
                                 const struct pt_emitter *emitter, float age)
{
    float drag = fmaxf(system->drag, 0.01F / age), coasted = -expm1f(-drag * age) / drag;
    float spread = emitter->scatter * coasted +
                   fmaxf(emitter->extent[0], fmaxf(emitter->extent[1], emitter->extent[2])) / 2;
    float p[3], ground = pt_colliders_floor(&system->colliders);
    for (int i = 0; i < 3; i++)
        p[i] = emitter->position[i] + emitter->velocity[i] * coasted +
               (system->gravity[i] + system->drag * system->wind[i]) * (age - coasted) / drag;
    for (int side = -1; side <= 1; side += 2) {
        float by = (float)side * spread;
        box = pt_box_with(box, (struct pt_vec3){p[0] + by, fmaxf(p[1] + by, ground), p[2] + by});
    }
    return box;
}

struct pt_box pt_emitters_expected(const struct pt_node *node)
{
    enum { AGES = 16 };
    const struct pt_system *system = node->state;
    const struct pt_emitter *emitter = system->emitters.items;
    double seconds = (double)node->graph->clock.step * node->graph->clock.dt;
    struct pt_box box = pt_box_empty();
    for (int i = 0; i < system->emitters.count; i++, emitter++) {
        float life = (emitter->lifetime[0] + emitter->lifetime[1]) / 2;
        bool steady = emitter->rate > 0 && seconds >= life;
        for (int k = 0; life > 0 && !steady && k <= AGES; k++)
            box = with_flight(box, system, emitter, life * fmaxf((float)k / AGES, 1e-3F));
    }
    return box;
}
