#include "nodes/surfaces/material.h"

struct rock_texture {
    int frequency;
    float strata, cracks, lichen;
    struct pt_ramp colors;
    float lichen_color[4], roughness, depth;
    int green;
};

static const struct pt_param params[] = {
    PT_INT(struct rock_texture, frequency, .def = "3", .min = 1, .max = 64,
           .help = "the largest blocks across the image"),
    PT_FLOAT(struct rock_texture, strata, .keyed = true, .def = "0.5", .min = 0, .max = 1,
             .help = "how plainly it lies in level beds"),
    PT_FLOAT(struct rock_texture, cracks, .keyed = true, .def = "0.5", .min = 0, .max = 1,
             .help = "the share of the joints that have opened"),
    PT_FLOAT(struct rock_texture, lichen, .keyed = true, .def = "0.3", .min = 0, .max = 1,
             .help = "how much of it grows on the high faces"),
    PT_RAMP(struct rock_texture, colors,
            .def = "[\"#45433f\", \"#66635d\", \"#837b6f\", \"#978770\", \"#b3a998\"]",
            .help = "the stone's colours, from its darkest beds to its palest"),
    PT_COLOR(struct rock_texture, lichen_color, .keyed = true, .def = "\"#b0b398\"",
             .help = "its colour"),
    PT_FLOAT(struct rock_texture, roughness, .keyed = true, .def = "0.78", .min = 0, .max = 1,
             .help = "of the bare stone"),
    PT_MATERIAL_PARAMS(struct rock_texture, "0.12"),
    {0},
};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct rock_texture *rock = node->state;
    return pt_material_produce(node, port, "surfaces/rock_texture.frag", rock->depth, rock->green,
                               err);
}

const struct pt_node_type pt_rock_texture = {
    .name = "rock_texture",
    .summary = "a tiling material of weathered, fractured rock",
    .description = "Blocks with tilted faces are chipped at ever finer scales, then bedded, pitted "
                   "and stained. It looks the same at any size, less the detail that a texel "
                   "cannot hold.",
    .params = params,
    .ports = pt_material_ports,
    .state_size = sizeof(struct rock_texture),
    .texel_bytes = PT_MATERIAL_TEXEL_BYTES,
    .prepare = pt_material_prepare,
    .produce = produce,
};
