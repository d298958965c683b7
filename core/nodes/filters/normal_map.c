#include "imaging/filter.h"
#include "imaging/normals.h"

struct normal_map {
    struct pt_input input;
    float strength;
    int green, edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct normal_map, input, .required = true, .help = "the heights; white is high"),
    PT_FLOAT(struct normal_map, strength, .keyed = true, .def = "16", .min = -1e6, .max = 1e6,
             .unit = "texels", .help = "what a height of 1 stands for"),
    PT_GREEN(struct normal_map),
    PT_EDGES(struct normal_map, "wrap"),
    {0},
};

static const struct pt_port ports[] = {
    {"normal", PT_VALUE_IMAGE, "tangent-space normals, with red to the right"},
    {0},
};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct normal_map *map = node->state;
    struct pt_normal_style style = {map->strength, map->green, map->edges == PT_EDGES_WRAP};
    return pt_filter_needs_flat(node, &map->input, err) &&
           pt_draw_normals(node, port, map->input.value.image.texture, style, err);
}

const struct pt_node_type pt_normal_map = {
    .name = "normal_map",
    .summary = "normals from a height map",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct normal_map),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 16,
    .produce = produce,
};
