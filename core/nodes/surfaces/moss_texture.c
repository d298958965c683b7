#include "nodes/surfaces/material.h"

struct moss_texture {
    int frequency;
    float dryness;
    struct pt_ramp colors;
    float dry_color[4], roughness, depth;
    int green;
};

static const struct pt_param params[] = {
    PT_INT(struct moss_texture, frequency, .def = "5", .min = 1, .max = 64,
           .help = "cushions across the image"),
    PT_FLOAT(struct moss_texture, dryness, .keyed = true, .def = "0.3", .min = 0, .max = 1,
             .help = "how much of it has turned brown"),
    PT_RAMP(struct moss_texture, colors,
            .def = "[\"#17170c\", \"#2f3816\", \"#4b5b20\", \"#70812e\", \"#a5ad55\"]",
            .help = "from the soil between the shoots to their tips"),
    PT_COLOR(struct moss_texture, dry_color, .keyed = true, .def = "\"#9a7c3c\"",
             .help = "of dry tips"),
    PT_FLOAT(struct moss_texture, roughness, .keyed = true, .def = "0.88", .min = 0, .max = 1,
             .help = "of the living moss"),
    PT_MATERIAL_PARAMS(struct moss_texture, "0.06"),
    {0},
};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct moss_texture *moss = node->state;
    return pt_material_produce(node, port, "surfaces/moss_texture.frag", moss->depth, moss->green,
                               err);
}

const struct pt_node_type pt_moss_texture = {
    .name = "moss_texture",
    .summary = "a tiling material of cushion moss",
    .description = "Layers of star-shaped shoots stand on rounded cushions. There are about 20 "
                   "shoots across a cushion, so they show from about 50 texels to a cushion.",
    .params = params,
    .ports = pt_material_ports,
    .state_size = sizeof(struct moss_texture),
    .texel_bytes = PT_MATERIAL_TEXEL_BYTES,
    .prepare = pt_material_prepare,
    .produce = produce,
};
