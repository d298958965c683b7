#include "imaging/filter.h"
#include "imaging/range.h"

/* The share of the darkest and of the brightest numbers that automatic levels ignore. */
static const double OUTLIERS = 0.001;

struct levels {
    struct pt_input input;
    float black, white, gamma, low, high;
    bool automatic, clamp;
};

static const struct pt_param params[] = {
    PT_INPUT(struct levels, input, .required = true, .help = "any image"),
    PT_BOOL(struct levels, automatic, .def = "false",
            .help = "first stretch each frame to fill 0..1, but for 0.1% at either end"),
    PT_FLOAT(struct levels, black, .keyed = true, .def = "0", .min = -1e6, .max = 1e6,
             .help = "the input that becomes low"),
    PT_FLOAT(struct levels, white, .keyed = true, .def = "1", .min = -1e6, .max = 1e6,
             .help = "the input that becomes high; equal to black, it is a threshold"),
    PT_FLOAT(struct levels, gamma, .keyed = true, .def = "1", .min = 0.01, .max = 100,
             .help = "above 1 lifts the middle, and below 1 lowers it"),
    PT_FLOAT(struct levels, low, .keyed = true, .def = "0", .min = -1e6, .max = 1e6,
             .help = "the result for black; 1, with a high of 0, inverts"),
    PT_FLOAT(struct levels, high, .keyed = true, .def = "1", .min = -1e6, .max = 1e6,
             .help = "the result for white"),
    PT_BOOL(struct levels, clamp, .def = "true", .help = "keep the result between low and high"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct levels *levels = node->state;
    const struct pt_image *image = &levels->input.value.image;
    float range[2] = {0, 0};
    if (levels->automatic && !pt_image_range(image, OUTLIERS, range, err))
        return false;
    bool plain = range[0] == range[1];
    struct pt_pass pass = {
        .shader = "filters/levels.frag",
        .bindings = PT_BINDINGS(PT_SET("range", plain ? 0 : range[0], plain ? 1 : range[1])),
    };
    return pt_filter_draw(node, image, &pass, err);
}

const struct pt_node_type pt_levels = {
    .name = "levels",
    .summary = "black point, white point and gamma",
    .description =
        "Colour is adjusted by its sRGB numbers, as in a paint program. Alpha is left as it is.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct levels),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
