#include "graph/node.h"

struct ramp {
    struct pt_input input;
    struct pt_ramp colors;
};

static const struct pt_param params[] = {
    PT_INPUT(struct ramp, input, .required = true, .help = "the values to colour"),
    PT_RAMP(struct ramp, colors,
            .def = "[\"#000000\", \"#1b1464\", \"#b5306a\", \"#f99a2b\", \"#fffbe0\"]",
            .help = "the colour for each value"),
    {0},
};

static const struct pt_port ports[] = {
    {"color", PT_VALUE_IMAGE, "with alpha if the ramp or the input has any"},
    {0},
};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct ramp *ramp = node->state;
    bool alpha = pt_image_has_alpha(&ramp->input.value.image);
    for (int i = 0; i < PT_MAX_RAMP_STOPS; i++)
        alpha |= ramp->colors.stops[i].color[3] < 1;
    return pt_node_draw(node, port, alpha ? 4 : 3, PT_IMAGE_LIGHT,
                        &(struct pt_pass){.shader = "filters/ramp.frag"}, err);
}

const struct pt_node_type pt_ramp = {
    .name = "ramp",
    .summary = "a colour for each grey value",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct ramp),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 16,
    .produce = produce,
};
