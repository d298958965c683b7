#include "base/limits.h"
#include "imaging/filter.h"

struct cavity {
    struct pt_input input;
    float radius, strength;
    int edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct cavity, input, .required = true, .help = "the heights; white is high"),
    PT_FLOAT(struct cavity, radius, .keyed = true, .def = "4", .min = 0, .max = PT_MAX_IMAGE_SIDE,
             .unit = "texels", .help = "the width of the hollows to find"),
    PT_FLOAT(struct cavity, strength, .keyed = true, .def = "8", .min = 0, .max = 1e6,
             .help = "a depth of 1 over this leaves 37% of the light"),
    PT_EDGES(struct cavity, "wrap"),
    {0},
};

static const struct pt_port ports[] = {
    {"cavity", PT_VALUE_IMAGE, "grey data: 1 on flats, slopes and peaks, and darker in hollows"},
    {0},
};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct cavity *cavity = node->state;
    return pt_filter_draw_with_blur(
        node, &cavity->input, cavity->radius, cavity->edges == PT_EDGES_WRAP,
        &(struct pt_image){.channels = 1}, "materials/cavity.frag", err);
}

const struct pt_node_type pt_cavity = {
    .name = "cavity",
    .summary = "the cracks and pits of a height map",
    .description = "Light falls off exponentially with a texel's depth below the Gaussian blur of "
                   "the heights.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct cavity),
    .sizing = PT_SIZE_INPUT,
    .prepare = pt_filter_prepare_blur,
    .produce = produce,
};
