#include "imaging/filter.h"
#include "nodes/surfaces/slide.h"

struct granular {
    struct pt_input input, mask;
    float strength, repose_angle, depth, rate, duration, creep, opaque_depth;
    int edges;

    struct pt_slide slide;
    struct pt_texture *fitted_mask;
    bool resting, warned;
};

static const struct pt_param params[] = {
    PT_INPUT(struct granular, input, .absent = "level at 0", .help = "the heights of the ground"),
    PT_INPUT(struct granular, mask, .absent = "everywhere",
             .help = "it falls where this is white; it is stretched over the image"),
    PT_FLOAT(struct granular, strength, .def = "16", .min = 0.01, .max = 1e4, .unit = "texels",
             .help = "what a height of 1 stands for, as for normal_map"),
    PT_FLOAT(struct granular, repose_angle, .def = "34", .min = 5, .max = 89, .unit = "degrees",
             .help = "the steepest that it rests at: about 34 for dry sand, and 40 to 60 for snow"),
    PT_FLOAT(struct granular, depth, .def = "0.05", .min = 0, .max = 8,
             .help = "what has fallen before the first step; it has crept for a second"),
    PT_FLOAT(struct granular, rate, .def = "0.05", .min = 0, .max = 1000, .unit = "height a second",
             .help = "how fast more falls"),
    PT_FLOAT(struct granular, duration, .absent = "for ever", .min = 0, .max = 1e6,
             .unit = "seconds", .help = "how long it falls"),
    PT_FLOAT(struct granular, creep, .def = "0", .min = 0, .max = 1000,
             .unit = "square texels a second",
             .help = "how fast it evens out on any slope, which rounds snow off"),
    PT_FLOAT(struct granular, opaque_depth, .def = "0.02", .min = 1e-6, .max = 8,
             .help = "the depth that hides the ground, for the cover"),
    PT_EDGES(struct granular, "wrap"),
    {0},
};

static const struct pt_port ports[] = {
    {"height", PT_VALUE_IMAGE, "the ground and what lies on it; it may pass 1"},
    {"depth", PT_VALUE_IMAGE, "of the loose material alone"},
    {"cover", PT_VALUE_IMAGE, "white where that hides the ground, as a mask for blend"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    const struct granular *granular = node->state;
    if (granular->input.node) {
        node->size[0] = granular->input.node->size[0];
        node->size[1] = granular->input.node->size[1];
    }
    return true;
}

static struct pt_binding surface_of(const struct granular *granular)
{
    return (struct pt_binding)PT_TEXTURE("surface", granular->slide.surface.front, PT_NEAREST);
}

static struct pt_binding ground_of(const struct granular *granular)
{
    return (struct pt_binding)PT_TEXTURE("ground", granular->slide.ground.front, PT_NEAREST);
}

static bool fall(struct pt_node *node, double before, double after, struct pt_error *err)
{
    struct granular *granular = node->state;
    const struct pt_texture *ground =
        granular->input.node ? granular->input.value.image.texture : node->graph->black;
    const struct pt_texture *mask = pt_filter_fit(
        node, &granular->mask, granular->edges == PT_EDGES_WRAP, &granular->fitted_mask, err);
    return mask &&
           pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "surfaces/granular_fall.frag",
                           .targets = {granular->slide.surface.back, granular->slide.ground.back},
                           .bindings = PT_BINDINGS(surface_of(granular), ground_of(granular),
                                                   PT_TEXTURE("new_ground", ground, PT_NEAREST),
                                                   PT_TEXTURE("new_mask", mask, PT_NEAREST),
                                                   PT_SET("fallen", before, after)),
                       },
                       err) &&
           pt_swap(&granular->slide.surface) && pt_swap(&granular->slide.ground);
}

static bool come_to_rest(struct pt_node *node, struct pt_error *err)
{
    struct granular *granular = node->state;
    double slope = tan(granular->repose_angle * PT_PI / 180) / granular->strength;
    if (!pt_slide_to_rest(&granular->slide, slope, &granular->resting, err))
        return false;
    if (!granular->resting && !granular->warned)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "\"%s\" is still sliding at the end of a step; let less fall at a time", node->name);
    granular->warned |= !granular->resting;
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct granular *granular = node->state;
    return pt_slide_start(&granular->slide, node, err) && fall(node, 0, granular->depth, err) &&
           pt_slide_creep(&granular->slide, granular->depth > 0 ? granular->creep : 0, err) &&
           come_to_rest(node, err);
}

/* Under a white mask, in the first `steps`. */
static double fallen(const struct pt_node *node, int64_t steps)
{
    const struct granular *granular = node->state;
    double seconds = (double)steps * node->graph->clock.dt;
    return granular->rate *
           (pt_node_given(node, &granular->duration) ? fmin(seconds, granular->duration) : seconds);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    struct granular *granular = node->state;
    int64_t steps = node->graph->clock.step;
    double before = fallen(node, steps - 1), after = fallen(node, steps);
    bool ground_moves = granular->input.node && granular->input.node->varies;
    if (granular->resting && after == before && granular->creep == 0 && !ground_moves)
        return true;
    return fall(node, before, after, err) &&
           pt_slide_creep(&granular->slide, granular->creep * node->graph->clock.dt, err) &&
           come_to_rest(node, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct granular *granular = node->state;
    return pt_node_draw(node, port, 1, PT_IMAGE_DATA,
                        &(struct pt_pass){
                            .shader = "surfaces/granular_show.frag",
                            .bindings = PT_BINDINGS(surface_of(granular), ground_of(granular),
                                                    PT_SET("port", port)),
                        },
                        err);
}

const struct pt_node_type pt_granular = {
    .name = "granular",
    .summary = "sand or snow that falls, piles up and slides",
    .description =
        "In every step the material slides until it is at rest, up to two degrees under its "
        "angle in every direction; ground that is steeper stays bare. None is made or lost while "
        "heights stay below 16, and clamped edges are walls. With an input, it takes that input's "
        "size, and rides on it if it moves.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct granular),
    .texel_bytes = 4 * 4 + 4,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
