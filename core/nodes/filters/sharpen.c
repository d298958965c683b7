#include "base/limits.h"
#include "imaging/filter.h"

struct sharpen {
    struct pt_input input;
    float radius, strength, threshold;
    int edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct sharpen, input, .required = true, .reading = PT_AS_IS, .help = "any image"),
    PT_FLOAT(struct sharpen, radius, .keyed = true, .def = "1", .min = 0, .max = PT_MAX_IMAGE_SIDE,
             .unit = "texels", .help = "the size of the detail to bring out"),
    PT_FLOAT(struct sharpen, strength, .keyed = true, .def = "0.8", .min = 0, .max = 100,
             .help = "how much of the detail is added again"),
    PT_FLOAT(struct sharpen, threshold, .keyed = true, .def = "0", .min = 0, .max = 1,
             .help = "detail that is fainter than this, such as noise, is left alone"),
    PT_EDGES(struct sharpen, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct sharpen *sharpen = node->state;
    return pt_filter_draw_with_blur(node, &sharpen->input, sharpen->radius,
                                    sharpen->edges == PT_EDGES_WRAP, &sharpen->input.value.image,
                                    "filters/sharpen.frag", err);
}

const struct pt_node_type pt_sharpen = {
    .name = "sharpen",
    .summary = "an unsharp mask",
    .description =
        "Adds the difference between the image and its Gaussian blur. Alpha is left as it is.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct sharpen),
    .sizing = PT_SIZE_INPUT,
    .prepare = pt_filter_prepare_blur,
    .produce = produce,
};
