#include "base/limits.h"
#include "imaging/filter.h"

struct high_pass {
    struct pt_input input;
    float radius, strength;
    int edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct high_pass, input, .required = true, .help = "any image"),
    PT_FLOAT(struct high_pass, radius, .keyed = true, .def = "8", .min = 0,
             .max = PT_MAX_IMAGE_SIDE, .unit = "texels",
             .help = "what is broader than this is taken out"),
    PT_FLOAT(struct high_pass, strength, .keyed = true, .def = "1", .min = 0, .max = 100,
             .help = "multiplies what is left"),
    PT_EDGES(struct high_pass, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct high_pass *pass = node->state;
    return pt_filter_draw_with_blur(node, &pass->input, pass->radius, pass->edges == PT_EDGES_WRAP,
                                    &pass->input.value.image, "filters/high_pass.frag", err);
}

const struct pt_node_type pt_high_pass = {
    .name = "high_pass",
    .summary = "the fine detail alone: a detail map",
    .description =
        "The image less its Gaussian blur, about a mid grey of 0.5; for normals, about the flat "
        "normal. Colour is taken by its sRGB numbers, as engines apply detail maps.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct high_pass),
    .sizing = PT_SIZE_INPUT,
    .prepare = pt_filter_prepare_blur,
    .produce = produce,
};
