/* Rays from straight above are bent by the surface and counted where they meet the floor. The
 * counts are whole numbers, so no light is lost and the order of adding does not matter. */
#include "graph/parts.h"
#include "nodes/water/optics.h"

enum { GROUP_SIDE = 8 };

struct caustics {
    struct pt_optics optics; /* first, for PT_OPTICS_PARAMS */
    float brightness, dispersion;
    int samples;
    struct pt_texture *bends, *counts;
};

static const struct pt_param params[] = {
    PT_OPTICS_PARAMS,
    PT_FLOAT(struct caustics, brightness, .keyed = true, .def = "0.2", .min = 0, .max = 1000,
             .help = "the light under flat water, and so the mean"),
    PT_FLOAT(struct caustics, dispersion, .def = "0", .min = 0, .max = 0.5,
             .help = "the share by which blue is bent more than green, and red less"),
    PT_INT(struct caustics, samples, .def = "3", .min = 1, .max = 16,
           .help = "rays across each texel, and as many down"),
    {0},
};

static const struct pt_port ports[] = {
    {"color", PT_VALUE_IMAGE, "the light on the floor; grey without dispersion"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    const struct caustics *caustics = node->state;
    int bytes = 8 + (caustics->dispersion > 0 ? 3 * 4 + 12 : 4);
    node->memory.kept = bytes * pt_node_texels(node);
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct caustics *caustics = node->state;
    struct pt_texture_desc counts = {node->size[0], node->size[1], caustics->dispersion > 0 ? 3 : 1,
                                     PT_R32UI, .shape = PT_TEXTURE_ARRAY};
    return (caustics->bends = pt_node_texture(node, PT_RG32F, err)) &&
           (caustics->counts = pt_texture_create(node->graph->gpu, node->arena, &counts, err));
}

static bool count_rays(struct pt_node *node, struct pt_error *err)
{
    const double ray_cost = 20;
    const struct caustics *caustics = node->state;
    int across = pt_divide_up(node->size[0], GROUP_SIDE),
        down = pt_divide_up(node->size[1], GROUP_SIDE);
    int colors = caustics->counts->depth, side = GROUP_SIDE * caustics->samples;
    int part = pt_part_size(ray_cost * side * side * across * colors);
    unsigned sampling = PT_LINEAR | (caustics->optics.edges == PT_EDGES_WRAP ? PT_WRAP : 0);
    bool ok = pt_texture_write(caustics->counts, NULL, err);
    for (int first = 0; ok && first < down; first += part) {
        struct pt_pass pass = {
            .shader = "water/caustics_count.comp",
            .groups = {across, PT_MIN(part, down - first), colors},
            .bindings = PT_BINDINGS(PT_TEXTURE("bends", caustics->bends, sampling),
                                    PT_TEXTURE("counts", caustics->counts, PT_NEAREST),
                                    PT_SET("first_row", first * GROUP_SIDE)),
        };
        ok = pt_node_run(node, &pass, err) && pt_part_done(node, first + part, down, err);
    }
    return ok;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct caustics *caustics = node->state;
    struct pt_pass bend = {"water/caustics_bend.frag", .targets = {caustics->bends}};
    struct pt_pass show = {"water/caustics_show.frag", caustics->dispersion > 0 ? "COLORS=3" : NULL,
                           .bindings =
                               PT_BINDINGS(PT_TEXTURE("counts", caustics->counts, PT_NEAREST))};
    return pt_node_run(node, &bend, err) && count_rays(node, err) &&
           pt_node_draw(node, port, caustics->counts->depth, PT_IMAGE_LIGHT, &show, err);
}

const struct pt_node_type pt_caustics = {
    .name = "caustics",
    .summary = "the light that a water surface focuses on its floor",
    .description = "All the light arrives: at clamped edges it is mirrored back in.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct caustics),
    .sizing = PT_SIZE_INPUT,
    .prepare = prepare,
    .start = start,
    .produce = produce,
};
