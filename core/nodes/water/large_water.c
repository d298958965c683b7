/* A window that follows a boat over endless, tiling water. Waves add up, so the local simulation
 * holds only the boat's own, and is held at rest along the window's border; there the sum is the
 * tiling water exactly. The local surface wraps, so the window moves over it and nothing is copied.
 */
#include "base/hash.h"
#include "base/limits.h"
#include "nodes/water/course.h"
#include "nodes/water/surface.h"

/* The texels by which the sum is larger than the window, for shifting it by part of a texel. */
enum { APRON = 3 };

struct large_water {
    struct pt_waves waves; /* first, for PT_WAVES_PARAMS */
    struct pt_input input;
    struct pt_list course;
    float period, velocity[2], position[2], radius, depth, churn, margin;

    struct pt_water_surface surface;
    struct pt_texture *calm, *sum;
    double boat[2], corner[2]; /* in texels of the endless water */
};

static const struct pt_param params[] = {
    PT_INPUT(struct large_water, input, .required = true,
             .help = "the heights that tile, such as a water node's"),
    PT_COURSE_PARAMS(struct large_water, "[[0.5, 0.5]]"),
    PT_FLOATS(struct large_water, velocity, .fixed = PT_IS_RATE, .def = "[0.15, 0]", .min = -100,
              .max = 100, .unit = "input images a second",
              .help = "a steady drift right and down, added to the course; a loop crosses "
                      "whole images"),
    PT_FLOATS(struct large_water, position, .def = "[0.7, 0.5]", .min = 0.1, .max = 0.9,
              .unit = "of the window", .help = "where the boat stays, from the top left"),
    PT_FLOAT(struct large_water, radius, .keyed = true, .def = "3", .min = 1, .max = 1024,
             .unit = "texels", .help = "the size of the boat"),
    PT_FLOAT(struct large_water, depth, .keyed = true, .def = "0.06", .min = -1, .max = 1,
             .help = "the dent that it makes in each step"),
    PT_FLOAT(struct large_water, churn, .keyed = true, .def = "0.5", .min = 0, .max = 10,
             .help = "small splashes around it, beside that dent"),
    PT_FLOAT(struct large_water, margin, .def = "0.15", .min = 0.02, .max = 0.5,
             .unit = "of the window",
             .help = "the band along the edges in which its waves die away"),
    PT_WAVES_PARAMS,
    {0},
};

static const struct pt_port ports[] = {
    {"height", PT_VALUE_IMAGE, "the window, at the input's scale; rest is 0.5"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct large_water *water = node->state;
    if (PT_MAX(node->size[0], node->size[1]) > PT_MAX_IMAGE_SIDE - APRON)
        return pt_refuse(
            err, node->place,
            "the window is %d x %d, but a side may be at most %d texels; lower \"size\"",
            node->size[0], node->size[1], PT_MAX_IMAGE_SIDE - APRON);
    water->surface = (struct pt_water_surface){
        node, {node->size[0], node->size[1]}, .wrap = true, .barrier_height = 0.5F};
    node->settle = pt_waves_lifetime(&water->waves, node->size);
    return pt_waves_check(node, &water->waves, err);
}

static void sail(struct pt_node *node)
{
    struct large_water *water = node->state;
    const struct pt_texture *tile = water->input.value.image.texture;
    const int tile_size[] = {tile->width, tile->height};
    double seconds = (double)node->graph->clock.step * node->graph->clock.dt;
    pt_course_position(node, &water->course, water->period, water->boat);
    for (int axis = 0; axis < 2; axis++) {
        water->boat[axis] += pt_node_loop_rate(node, water->velocity[axis]) * seconds;
        water->boat[axis] *= tile_size[axis];
        water->corner[axis] = water->boat[axis] - (double)water->position[axis] * node->size[axis];
    }
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct large_water *water = node->state;
    sail(node);
    struct pt_texture_desc sum = {node->size[0] + APRON, node->size[1] + APRON, .format = PT_R32F};
    struct pt_texture_desc calm = {node->size[0], node->size[1], .format = PT_R32F, .grey = true};
    return pt_surface_start(&water->surface, NULL, err) &&
           (water->sum = pt_texture_create(node->graph->gpu, node->arena, &sum, err)) &&
           (water->calm = pt_texture_create(node->graph->gpu, node->arena, &calm, err));
}

static double wrapped(double at, int side)
{
    return floor(at) - side * floor(floor(at) / side);
}

static bool run(struct pt_node *node, const char *shader, struct pt_texture *target,
                struct pt_error *err)
{
    const struct large_water *water = node->state;
    const struct pt_texture *tile = water->input.value.image.texture;
    const double *corner = water->corner;
    return pt_node_run(
        node,
        &(struct pt_pass){
            .shader = shader,
            .targets = {target},
            .bindings = PT_BINDINGS(
                PT_TEXTURE("field", water->surface.height.front, PT_NEAREST),
                PT_TEXTURE("sum", water->sum, PT_NEAREST),
                PT_SET("corner", wrapped(corner[0], node->size[0]),
                       wrapped(corner[1], node->size[1])),
                PT_SET("tile_corner", wrapped(corner[0], tile->width),
                       wrapped(corner[1], tile->height)),
                PT_SET("fraction", corner[0] - floor(corner[0]), corner[1] - floor(corner[1]))),
        },
        err);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    struct large_water *water = node->state;
    sail(node);
    uint32_t random = pt_hash_next(node->seed, (uint32_t)pt_node_phase(node));
    struct pt_splash hull = {water->boat[0], water->boat[1], water->radius, water->depth,
                             .bare = true};
    struct pt_splash spray = {
        .x = hull.x + 3 * hull.radius * (pt_hash_unit(pt_hash_next(random, 0)) - 0.5),
        .y = hull.y + 3 * hull.radius * (pt_hash_unit(pt_hash_next(random, 1)) - 0.5),
        .radius = fmax(hull.radius * 0.8, 1.5),
        .depth = hull.depth * water->churn * 4 * (pt_hash_unit(random) - 0.5),
    };
    return pt_surface_splash(&water->surface, hull, err) &&
           pt_surface_splash(&water->surface, spray, err) &&
           run(node, "water/window_calm.frag", water->calm, err) &&
           pt_surface_step(&water->surface, &water->waves, water->calm, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct large_water *water = node->state;
    struct pt_texture *target = pt_node_image(node, port, 1, PT_IMAGE_DATA, err);
    return target && run(node, "water/window_sum.frag", water->sum, err) &&
           run(node, "water/window_shift.frag", target, err);
}

const struct pt_node_type pt_large_water = {
    .name = "large_water",
    .summary = "a window that follows a boat and its wake over endless water",
    .description =
        "A local simulation takes the wake. It meets the tiling water at its border without "
        "a seam. A boat that outruns the waves, which by default make 0.44 texels a step, "
        "trails a V; more restoring fills that with cross waves.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct large_water),
    .texel_bytes = PT_SURFACE_CELL_BYTES + 3 * 4,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
