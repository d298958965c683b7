/* Damped waves, driven by rain and by a wake; after Greg James, "Operations for
 * Hardware-Accelerated Procedural Texture Animation" (2001). */
#include "base/hash.h"
#include "nodes/water/surface.h"

enum { MAX_DROPS_PER_STEP = 4096 };

struct wake {
    bool on;
    struct pt_list path;
    float period, radius, depth;
};

struct water {
    struct pt_waves waves; /* first, since the table counts its members from here */
    int edges;
    float rain, drop_radius, drop_depth;
    struct wake wake;
    struct pt_input barrier, initial;
    float barrier_height;

    struct pt_surface surface;
};

static const struct pt_param wake_params[] = {
    PT_LIST(struct wake, path, .def = "[[0.8, 0.5], [0.5, 0.8], [0.2, 0.5], [0.5, 0.2]]", .min = 1,
            .max = 1024, .item = PT_ITEM(float[2], .type = PT_PARAM_FLOATS, .min = -16, .max = 16),
            .unit = "of the image, from its top left", .help = "points on a smooth, closed course"),
    PT_FLOAT(struct wake, period, .def = "12", .min = 0.01, .max = 1e6, .unit = "seconds",
             .help = "the time for one round"),
    PT_FLOAT(struct wake, radius, .def = "5", .min = 1, .max = 1024, .unit = "texels",
             .help = "the size of what moves"),
    PT_FLOAT(struct wake, depth, .def = "0.04", .min = -1, .max = 1,
             .help = "the dent made in each step"),
    {0},
};

static const struct pt_param params[] = {
    PT_CHOICE(struct pt_waves, integrator, .def = "\"spring\"",
              .choices = PT_CHOICES("spring", "verlet"), .help = "how a step is taken"),
    PT_FLOAT(struct pt_waves, damping, .def = "0.008", .min = 0, .max = 1,
             .help = "the share of the height that is lost in each step"),
    PT_FLOAT(struct pt_waves, stiffness, .def = "1", .min = 0, .max = 1000,
             .help = "spring: the pull toward the neighbours' height"),
    PT_FLOAT(struct pt_waves, restoring, .def = "0.002", .min = 0, .max = 1000,
             .help = "spring: the pull toward rest"),
    PT_FLOAT(struct pt_waves, force_gain, .def = "0.4", .min = 0, .max = 1000,
             .help = "spring: the share of the force that is added to the velocity"),
    PT_FLOAT(struct pt_waves, velocity_gain, .def = "0.48", .min = 0, .max = 1000,
             .help = "spring: the share of the velocity that is added to the height"),
    PT_FLOAT(struct pt_waves, smoothing, .def = "0.005", .min = 0, .max = 0.1,
             .help = "spring: a blur in each step, against grain"),
    PT_FLOAT(struct pt_waves, wave_speed, .def = "0.45", .min = 0, .max = 1000,
             .unit = "texels a step", .help = "verlet: how fast waves run; stable up to 0.7071"),
    PT_CHOICE(struct water, edges, .def = "\"wrap\"", .choices = PT_CHOICES("wrap", "reflect"),
              .help = "wrap makes water that tiles"),
    PT_FLOAT(struct water, rain, .def = "3", .min = 0, .max = 1e5, .unit = "drops a second",
             .help = "how hard it rains"),
    PT_FLOAT(struct water, drop_radius, .def = "4", .min = 1, .max = 1024, .unit = "texels",
             .help = "the size of a middling drop"),
    PT_FLOAT(struct water, drop_depth, .def = "0.45", .min = -1, .max = 1,
             .help = "the dent that the largest drop makes"),
    PT_GROUP(struct water, wake, .absent = "none", .fields = wake_params,
             .help = "something that moves through the water"),
    PT_INPUT(struct water, barrier, .absent = "none", .help = "white holds the surface still"),
    PT_FLOAT(struct water, barrier_height, .def = "0.5", .min = 0, .max = 1,
             .help = "the height at which the barrier holds it"),
    PT_INPUT(struct water, initial, .absent = "at rest",
             .help = "the heights before the first step"),
    {0},
};

enum { HEIGHT, VELOCITY };

static const struct pt_port ports[] = {
    [HEIGHT] = {"height", PT_VALUE_IMAGE, "rest is 0.5"},
    [VELOCITY] = {"velocity", PT_VALUE_IMAGE, "upward; still is 0.5"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    if (water->rain * node->graph->clock.dt > MAX_DROPS_PER_STEP)
        return pt_refuse(err, pt_node_place(node, &water->rain),
                         "that is more than the limit of %d drops a step", MAX_DROPS_PER_STEP);
    water->surface =
        (struct pt_surface){node, {node->size[0], node->size[1]}, .wrap = water->edges == 0};
    node->settle = pt_waves_lifetime(&water->waves, node->size);
    return pt_waves_check(node, &water->waves, err);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    return pt_surface_start(&water->surface, water->initial.value.image.texture, err);
}

static bool let_it_rain(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    uint32_t step = pt_hash_next(node->seed, (uint32_t)pt_node_phase(node));
    int drops = (int)(water->rain * node->graph->clock.dt + pt_hash_unit(step));
    for (int i = 0; i < drops; i++) {
        uint32_t drop = pt_hash_next(step, i);
        double bigness = pt_hash_unit(drop);
        struct pt_splash splash = {
            .x = (double)pt_hash_unit(pt_hash_next(drop, 0)) * node->size[0],
            .y = (double)pt_hash_unit(pt_hash_next(drop, 1)) * node->size[1],
            .radius = water->drop_radius * (0.75 + 0.5 * bigness),
            .depth = water->drop_depth * (0.5 + 0.5 * bigness),
        };
        if (!pt_surface_splash(&water->surface, splash, err))
            return false;
    }
    return true;
}

/* A closed Catmull-Rom spline, which is back at its first point after each whole round. */
static double along_path(const struct pt_list *path, double rounds, int axis)
{
    const float(*points)[2] = (const float(*)[2])path->items;
    double place = (rounds - floor(rounds)) * path->count, t = place - floor(place), p[4];
    for (int i = 0; i < 4; i++)
        p[i] = points[((int)place + path->count + i - 1) % path->count][axis];
    return p[1] + t / 2 *
                      (p[2] - p[0] +
                       t * (2 * p[0] - 5 * p[1] + 4 * p[2] - p[3] +
                            t * (3 * (p[1] - p[2]) + p[3] - p[0])));
}

static bool drag_wake(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    const struct wake *wake = &water->wake;
    double rounds = (double)pt_node_phase(node) * node->graph->clock.dt *
                    pt_node_loop_rate(node, 1 / wake->period);
    struct pt_splash splash = {along_path(&wake->path, rounds, 0) * node->size[0],
                               along_path(&wake->path, rounds, 1) * node->size[1], wake->radius,
                               wake->depth};
    return pt_surface_splash(&water->surface, splash, err);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    return let_it_rain(node, err) && (!water->wake.on || drag_wake(node, err)) &&
           pt_surface_step(&water->surface, &water->waves, water->barrier.value.image.texture, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct pt_surface *surface = &((struct water *)node->state)->surface;
    struct pt_texture *target = pt_node_image(node, port, 1, PT_IMAGE_DATA, err);
    return target &&
           pt_surface_show(surface, port == HEIGHT ? &surface->height : &surface->velocity, target,
                           err);
}

const struct pt_node_type pt_water = {
    .name = "water",
    .summary = "waves on a height field",
    .description =
        "With h the height from rest, and L the sum of the four neighbours less 4 h, a "
        "spring step is v += force_gain (stiffness L - restoring h), then h = (1 - damping) "
        "h + velocity_gain v + smoothing L. A verlet step is h = (1 - damping) (2 h - "
        "h_before + wave_speed^2 L). Unstable constants are refused. Waves move by texels "
        "and steps, so a larger size is a larger pond.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct water),
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
