#include "graph/node.h"

struct normal_map {
    struct pt_input input;
    float strength;
    int green, edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct normal_map, input, .required = true, .help = "the heights; white is high"),
    PT_FLOAT(struct normal_map, strength, .def = "16", .min = -1e6, .max = 1e6, .unit = "texels",
             .help = "what a height of 1 stands for"),
    PT_CHOICE(struct normal_map, green, .def = "\"up\"", .choices = PT_CHOICES("up", "down"),
              .help = "up for glTF, Blender, Unity and Godot; down for Unreal"),
    PT_CHOICE(struct normal_map, edges, .def = "\"wrap\"", .choices = PT_CHOICES("wrap", "clamp"),
              .help = "wrap for heights that tile"),
    {0},
};

static const struct pt_port ports[] = {
    {"normal", PT_VALUE_IMAGE, "tangent-space normals, with red to the right"},
    {0},
};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct normal_map *map = node->state;
    return pt_node_draw(node, port, 3, PT_IMAGE_NORMAL,
                        &(struct pt_pass){.shader = "filters/normal_map.frag",
                                          .bindings = PT_BINDINGS(
                                              PT_TEXTURE("input", map->input.value.image.texture,
                                                         map->edges ? PT_NEAREST : PT_WRAP))},
                        err);
}

const struct pt_node_type pt_normal_map = {
    .name = "normal_map",
    .summary = "normals from a height map",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct normal_map),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
