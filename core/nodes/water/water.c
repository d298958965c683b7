/* Damped waves, driven by rain and by a wake; after Greg James, "Operations for
 * Hardware-Accelerated Procedural Texture Animation" (2001). */
#include "base/hash.h"
#include "graph/keys.h"
#include "graph/unstepped.h"
#include "nodes/water/course.h"
#include "nodes/water/surface.h"

enum { MAX_DROPS_PER_STEP = 4096 };
enum { WRAP, REFLECT };

struct wake {
    bool on;
    struct pt_list course;
    float period, radius, depth;
};

struct water {
    struct pt_waves waves; /* first, for PT_WAVES_PARAMS */
    int edges;
    float rain, drop_radius, drop_depth;
    struct wake wake;
    struct pt_input barrier, initial;
    float barrier_height;

    struct pt_water_surface surface;
};

static const struct pt_param wake_params[] = {
    PT_COURSE_PARAMS(struct wake, "[[0.8, 0.5], [0.5, 0.8], [0.2, 0.5], [0.5, 0.2]]"),
    PT_FLOAT(struct wake, radius, .keyed = true, .def = "5", .min = 1, .max = 1024,
             .unit = "texels", .help = "the size of what moves"),
    PT_FLOAT(struct wake, depth, .keyed = true, .def = "0.04", .min = -1, .max = 1,
             .help = "the dent made in each step"),
    {0},
};

static const struct pt_param params[] = {
    PT_WAVES_PARAMS,
    PT_CHOICE(struct water, edges, .def = "\"wrap\"", .choices = PT_CHOICES("wrap", "reflect"),
              .help = "wrap makes water that tiles"),
    PT_FLOAT(struct water, rain, .keyed = true, .def = "3", .min = 0, .max = 1e5,
             .unit = "drops a second", .help = "how hard it rains"),
    PT_FLOAT(struct water, drop_radius, .keyed = true, .def = "4", .min = 1, .max = 1024,
             .unit = "texels", .help = "the size of a middling drop"),
    PT_FLOAT(struct water, drop_depth, .keyed = true, .def = "0.45", .min = -1, .max = 1,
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
    if (pt_keys_peak(node, &water->rain) * node->graph->clock.dt > MAX_DROPS_PER_STEP)
        return pt_refuse(err, pt_node_place(node, &water->rain),
                         "that is more than the limit of %d drops a step; lower \"rain\", or raise "
                         "\"steps_per_frame\"",
                         MAX_DROPS_PER_STEP);
    water->surface = (struct pt_water_surface){node,
                                               {node->size[0], node->size[1]},
                                               .wrap = water->edges == WRAP,
                                               .barrier_height = water->barrier_height};
    node->settle = pt_waves_lifetime(&water->waves, node->size);
    if (!pt_waves_check(node, &water->waves, err))
        return false;
    if (!water->initial.node && (pt_keys_peak(node, &water->rain) > 0 || water->wake.on))
        pt_warn_if_unstepped(node, 4);
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    return pt_surface_start(&water->surface, water->initial.value.image.texture, err);
}

/* Each drop falls at a random moment of its own share of the time, so the rain has no lulls. */
static bool let_it_rain(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    const float heaviest = pt_keys_peak(node, &water->rain); /* keys leave out some of its drops */
    double rate = pt_node_loop_rate(node, heaviest) * node->graph->clock.dt;
    double from = rate * (double)pt_node_phase(node),
           until = rate * (double)(pt_node_phase(node) + 1);
    for (int64_t i = (int64_t)from; (double)i < until; i++) {
        uint32_t drop = pt_hash_next(node->seed, (uint32_t)i);
        double moment = (double)i + pt_hash_unit(pt_hash_next(drop, 2));
        if (moment < from || moment >= until ||
            heaviest * pt_hash_unit(pt_hash_next(drop, 3)) > water->rain)
            continue;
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

static bool drag_wake(struct pt_node *node, struct pt_error *err)
{
    struct water *water = node->state;
    const struct wake *wake = &water->wake;
    double at[2];
    pt_course_position(node, &wake->course, wake->period, at);
    struct pt_splash splash = {at[0] * node->size[0], at[1] * node->size[1], wake->radius,
                               .depth = wake->depth};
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
    const struct pt_water_surface *surface = &((struct water *)node->state)->surface;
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
    .texel_bytes = PT_SURFACE_CELL_BYTES + 4,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
