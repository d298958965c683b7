#include "base/limits.h"
#include "imaging/filter.h"
#include "imaging/gaussian.h"

struct glow {
    struct pt_input input;
    float radius, strength, threshold, color[4];
    int edges;
    struct pt_pair halo; /* what glows, and its blur */
};

static const struct pt_param params[] = {
    PT_INPUT(struct glow, input, .required = true, .reading = PT_AS_LIGHT, .help = "the colour"),
    PT_FLOAT(struct glow, radius, .keyed = true, .absent = "a 20th of the shorter side", .min = 0,
             .max = PT_MAX_IMAGE_SIDE, .unit = "texels", .help = "how far the glow spreads"),
    PT_FLOAT(struct glow, strength, .keyed = true, .def = "0.6", .min = 0, .max = 100,
             .help = "the light that is added, as a share of that which glows"),
    PT_FLOAT(struct glow, threshold, .keyed = true, .def = "0.25", .min = 0, .max = 1000,
             .help = "only the light above this glows"),
    PT_COLOR(struct glow, color, .keyed = true, .def = "\"#ffffff\"", .help = "tints the glow"),
    PT_EDGES(struct glow, "clamp"),
    {0},
};

static const struct pt_port ports[] = {{"color", PT_VALUE_IMAGE, "the input and its glow"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    struct glow *glow = node->state;
    if (!pt_node_given(node, &glow->radius))
        glow->radius = (float)PT_MIN(node->size[0], node->size[1]) / 20;
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct glow *glow = node->state;
    if (!pt_filter_needs_flat(node, &glow->input, err) ||
        (!glow->halo.front && !pt_node_pair(node, PT_RGBA32F, &glow->halo, err)))
        return false;
    /* A bright core and a long tail, as a lens has. */
    float radius = glow->radius;
    const struct pt_gaussian terms[] = {{{radius / 4, radius / 4}, 0.3F},
                                        {{radius / 2, radius / 2}, 0.3F},
                                        {{radius, radius}, 0.4F}};
    struct pt_pass pick = {"filters/glow_pick.frag", .targets = {glow->halo.front}};
    struct pt_pass add = {"filters/glow_add.frag",
                          .bindings = PT_BINDINGS(PT_TEXTURE("halo", glow->halo.back, PT_NEAREST))};
    struct pt_image like = pt_image_as_rgb(glow->input.value.image);
    return pt_node_run(node, &pick, err) &&
           pt_blur_sum(glow->halo.front, glow->halo.back, terms, PT_COUNT(terms),
                       glow->edges == PT_EDGES_WRAP, err) &&
           pt_filter_draw(node, &like, &add, err);
}

const struct pt_node_type pt_glow = {
    .name = "glow",
    .summary = "a halo around bright parts",
    .description =
        "The light above the threshold is shrunk, blurred by three Gaussians and added back. Where "
        "the input is transparent, the glow brings the least alpha that can carry it.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct glow),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 3 * 16,
    .prepare = prepare,
    .produce = produce,
};
