#include "graph/parts.h"

enum {
    BLADES_ACROSS = 64, /* as in blade.glsl */
    SEGMENTS = 18,
    MAX_TILES_CROSSED = 16, /* by one blade */
};

struct grass {
    struct pt_input wind;
    int blades, tufts;
    float length, width, seed_heads, flexibility, sway_rate, damping;
    struct pt_ramp colors;
    float dryness, dry_color[4];

    struct pt_pair bends;
    struct pt_texture *drawn;
};

static const struct pt_param params[] = {
    PT_INPUT(struct grass, wind, .absent = "still air",
             .help = "motion vectors, or a flow map whose red runs from 1 image width a second "
                     "leftward to as much rightward"),
    PT_INT(struct grass, blades, .def = "420", .min = 1, .max = 100000, .help = "how many"),
    PT_INT(struct grass, tufts, .def = "9", .min = 1, .max = 10000,
           .help = "the clumps that they grow in, across the image"),
    PT_FLOAT(struct grass, length, .keyed = true, .def = "0.95", .min = 0.01, .max = 1,
             .unit = "image heights", .help = "of the longest"),
    PT_FLOAT(struct grass, width, .keyed = true, .def = "0.022", .min = 0.0005, .max = 0.5,
             .unit = "image heights", .help = "of the widest"),
    PT_FLOAT(struct grass, seed_heads, .def = "0.04", .min = 0, .max = 1,
             .help = "the share that are stalks with seeds"),
    PT_FLOAT(struct grass, flexibility, .def = "0.9", .min = 0, .max = 100,
             .help = "how far a wind bends them"),
    PT_FLOAT(struct grass, sway_rate, .def = "0.9", .min = 0.05, .max = 50,
             .unit = "swings a second", .help = "of the longest, when it is let go"),
    PT_FLOAT(struct grass, damping, .def = "0.3", .min = 0.02, .max = 0.99,
             .help = "the damping ratio; less leaves them swinging longer"),
    PT_RAMP(struct grass, colors, .def = "[\"#1c2e10\", \"#3d6420\", \"#6f9a32\", \"#b5c45c\"]",
            .help = "from root to tip"),
    PT_FLOAT(struct grass, dryness, .keyed = true, .def = "0.08", .min = 0, .max = 1,
             .help = "the share that have turned to straw"),
    PT_COLOR(struct grass, dry_color, .keyed = true, .def = "\"#d2bb7c\"",
             .help = "of straw and seeds"),
    {0},
};

static const struct pt_port ports[] = {
    {"color", PT_VALUE_IMAGE, "the blades from the side, with alpha"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    const struct grass *grass = node->state;
    /* In this many time constants, the slowest spring forgets its start to a float's precision. */
    const double forgetting = 16;
    double decay = 2 * PT_PI * grass->sway_rate * grass->damping;
    node->animated = grass->wind.node && grass->wind.node->varies;
    node->settle = (int64_t)ceil(forgetting / decay / node->graph->clock.dt);
    return true;
}

static bool bend(struct pt_node *node, bool at_rest, struct pt_error *err)
{
    struct grass *grass = node->state;
    const struct pt_image *air = &grass->wind.value.image;
    bool flow_map = grass->wind.node && air->kind != PT_IMAGE_MOTION;
    return pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "surfaces/grass_step.frag",
                           .targets = {grass->bends.back},
                           .bindings = PT_BINDINGS(
                               PT_TEXTURE("bends", grass->bends.front, PT_NEAREST),
                               PT_TEXTURE("air", air->texture ? air->texture : node->graph->black,
                                          PT_LINEAR | PT_WRAP),
                               PT_SET("air_scale", flow_map ? 2 : 1 / node->graph->clock.dt,
                                      flow_map ? -1 : 0),
                               PT_SET("at_rest", at_rest)),
                       },
                       err) &&
           pt_swap(&grass->bends);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct grass *grass = node->state;
    struct pt_texture_desc bends = {BLADES_ACROSS, pt_divide_up(grass->blades, BLADES_ACROSS),
                                    .format = PT_RGBA32F};
    return pt_pair_create(node->graph->gpu, node->arena, &bends, &grass->bends, err) &&
           (grass->drawn = pt_node_texture(node, PT_RGBA32F, err)) && bend(node, true, err);
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    return bend(node, false, err);
}

static bool draw_blades(struct pt_node *node, struct pt_error *err)
{
    const struct grass *grass = node->state;
    /* A blade reaches no further sideways than it is long and wide. */
    double reach = (double)(grass->length + grass->width) * node->size[1] / node->size[0];
    int copies = 2 * (int)fmin(ceil(reach), MAX_TILES_CROSSED) + 1;
    double area =
        (double)grass->length * node->size[1] * ((double)grass->width * node->size[1] + 2);
    int part = pt_part_size(area + copies * SEGMENTS * SEGMENTS);
    bool ok = true;
    for (int first = 0; ok && first < grass->blades; first += part) {
        struct pt_pass pass = {
            .vertex = "surfaces/grass.vert",
            .shader = "surfaces/grass.frag",
            .targets = {grass->drawn},
            .clear = first == 0,
            .blend = PT_BLEND_OVER,
            .primitive = PT_TRIANGLE_STRIP,
            .count = 2 * (SEGMENTS + 1),
            .instances = copies * PT_MIN(part, grass->blades - first),
            .bindings = PT_BINDINGS(PT_TEXTURE("bends", grass->bends.front, PT_NEAREST),
                                    PT_SET("segments", SEGMENTS), PT_SET("copies", copies),
                                    PT_SET("first", first)),
        };
        ok = pt_node_run(node, &pass, err) && pt_part_done(node, first + part, grass->blades, err);
    }
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct grass *grass = node->state;
    return draw_blades(node, err) &&
           pt_node_draw(node, port, 4, PT_IMAGE_LIGHT,
                        &(struct pt_pass){
                            .shader = "surfaces/grass_show.frag",
                            .bindings = PT_BINDINGS(PT_TEXTURE("drawn", grass->drawn, PT_NEAREST)),
                        },
                        err);
}

const struct pt_node_type pt_grass = {
    .name = "grass",
    .summary = "a card of grass that sways in a wind",
    .description = "It is seen from the side, and tiles from left to right. Each blade is a damped "
                   "spring that feels the wind's left and right near the middle row of the field. "
                   "It loops exactly if the wind does.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct grass),
    .texel_bytes = 2 * 16,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
