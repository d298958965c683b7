#include "imaging/filter.h"

struct edges {
    struct pt_input input;
    float strength;
    int edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct edges, input, .required = true, .help = "any image"),
    PT_FLOAT(struct edges, strength, .keyed = true, .def = "2", .min = 0, .max = 1e6,
             .help = "the result on either side of a step from 0 to 1"),
    PT_EDGES(struct edges, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "grey data from 0 to 1"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct edges *edges = node->state;
    struct pt_pass pass = {"filters/edges.frag",
                           .bindings = PT_BINDINGS(PT_SET("kind", edges->input.value.image.kind))};
    return pt_filter_needs_flat(node, &edges->input, err) &&
           pt_node_draw(node, port, 1, PT_IMAGE_DATA, &pass, err);
}

const struct pt_node_type pt_edges = {
    .name = "edges",
    .summary = "white lines where an image changes",
    .description = "The size of the gradient by Scharr's operator, in whichever channel changes "
                   "most, alpha included.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct edges),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
