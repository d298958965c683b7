#include "base/hash.h"
#include "nodes/particles/system.h"
#include "physics/motion.h"

#include <string.h>

static const struct pt_param params[] = {
    PT_FLOATS(struct pt_attractor, position, .keyed = true, .def = "0", .min = -PT_FAR,
              .max = PT_FAR, .help = "where it is, or the centre of its wandering"),
    PT_FLOAT(struct pt_attractor, strength, .keyed = true, .def = "1", .min = -1e12, .max = 1e12,
             .unit = "a second squared",
             .help = "the acceleration at a distance of 1; a negative one repels"),
    PT_CHOICE(struct pt_attractor, falloff, .def = "\"inverse_square\"",
              .choices = PT_CHOICES("inverse_square", "inverse", "constant", "spring"),
              .help = "how the pull goes with distance; inverse gives all orbits one speed"),
    PT_FLOAT(struct pt_attractor, softening, .keyed = true, .def = "0.1", .min = 0, .max = PT_FAR,
             .help = "within about this distance the pull fades to nothing"),
    PT_FLOATS(struct pt_attractor, wander, .keyed = true, .def = "0", .min = 0, .max = PT_FAR,
              .help = "how far it strays along each axis, on a sum of sines"),
    PT_FLOAT(struct pt_attractor, period, .def = "8", .min = 0.001, .max = 1e6, .unit = "seconds",
             .help = "about how long it takes to stray and come back"),
    {0},
};

const struct pt_param pt_attractor_item = {
    .type = PT_PARAM_GROUP, .size = sizeof(struct pt_attractor), .fields = params};

/* From -1 to 1. */
static double stray(const struct pt_node *node, uint32_t seed, double period, double share)
{
    static const double weights[] = {0.75, 0.25}, rates[] = {1, 2.3};
    double sum = 0;
    for (int i = 0; i < 2; i++) {
        double rate = rates[i] * (0.75 + 0.5 * pt_hash_unit(pt_hash_next(seed, 2 * i))) / period;
        double phase = 2 * PT_PI * pt_hash_unit(pt_hash_next(seed, 2 * i + 1));
        sum += weights[i] * sin(pt_angle_at(node, rate, share) + phase);
    }
    return sum;
}

void pt_attractors_move(struct pt_node *node, double share)
{
    struct pt_system *system = node->state;
    const struct pt_attractor *attractor = system->attractors.items;
    uint32_t seed = pt_hash_text(node->seed, "attractors");
    for (int i = 0; i < system->attractors.count; i++, attractor++) {
        float *packed = memset(system->attraction[i], 0, sizeof *system->attraction);
        for (int axis = 0; axis < 3; axis++)
            packed[axis] =
                attractor->position[axis] +
                attractor->wander[axis] *
                    (float)stray(node, pt_hash_next(seed, 3 * i + axis), attractor->period, share);
        packed[3] = attractor->softening * attractor->softening;
        packed[4 + attractor->falloff] = attractor->strength;
    }
}
