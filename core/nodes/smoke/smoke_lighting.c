#include "imaging/filter.h"
#include "imaging/relief.h"

struct smoke_lighting {
    struct pt_input input, emission;
    float smoke, depth;
    int green;

    struct pt_relief relief;
    uint64_t relief_stamp;
};

static const struct pt_param params[] = {
    PT_INPUT(struct smoke_lighting, input, .required = true,
             .help = "the smoke's density; black is clear"),
    PT_INPUT(struct smoke_lighting, emission, .absent = "none",
             .help = "what glows, such as a fluid's temperature; it goes into map_b's alpha"),
    PT_FLOAT(struct smoke_lighting, smoke, .keyed = true, .def = "6", .min = 0, .max = 1000,
             .help = "how thick the smoke is: its optical depth at a density of 1"),
    PT_FLOAT(struct smoke_lighting, depth, .keyed = true, .def = "1", .min = 0, .max = 16,
             .help = "how far it stands out from the image; more casts longer shadows"),
    PT_GREEN(struct smoke_lighting),
    {0},
};

enum { MAP_A, MAP_B, NORMAL };

static const struct pt_port ports[] = {
    [MAP_A] = {"map_a", PT_VALUE_IMAGE, "lit from the right, the top and the back; and opacity"},
    [MAP_B] = {"map_b", PT_VALUE_IMAGE,
               "lit from the left, the bottom and the front; and emission"},
    [NORMAL] = {"normal", PT_VALUE_IMAGE, "the normals of the smoke's surface"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    int wanted = node->wanted[MAP_A] + node->wanted[MAP_B] + node->wanted[NORMAL];
    node->memory.kept = 16 * wanted * pt_node_texels(node);
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct smoke_lighting *lighting = node->state;
    if (lighting->relief_stamp != node->changed &&
        !pt_relief_raise(node, &lighting->relief, lighting->input.value.image.texture,
                         lighting->depth, err))
        return false;
    lighting->relief_stamp = node->changed;
    struct pt_pass pass = {
        .shader = port == NORMAL ? "smoke/normal.frag" : "smoke/six_way.frag",
        .defines = pt_relief_defines(node),
        .bindings = PT_BINDINGS(PT_RELIEF(&lighting->relief), PT_SET("first_map", port == MAP_A)),
    };
    return port == NORMAL ? pt_node_draw(node, port, 3, PT_IMAGE_NORMAL, &pass, err)
                          : pt_node_draw(node, port, 4, PT_IMAGE_DATA, &pass, err);
}

const struct pt_node_type pt_smoke_lighting = {
    .name = "smoke_lighting",
    .summary = "six-way lighting maps and normals for smoke",
    .description =
        "The two maps are laid out as Unity's six-way smoke material takes them, and hold linear "
        "light. An image has no depth, so the smoke is taken to bulge toward the viewer where it "
        "is dense, and light is marched through that body.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct smoke_lighting),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = PT_RELIEF_TEXEL_BYTES,
    .prepare = prepare,
    .produce = produce,
};
