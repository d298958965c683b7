#include "imaging/filter.h"

struct night_vision {
    struct pt_input input;
    float exposure, color[4], grain, vignette;
};

static const struct pt_param params[] = {
    PT_INPUT(struct night_vision, input, .required = true, .reading = PT_AS_LIGHT,
             .help = "the scene"),
    PT_FLOAT(struct night_vision, exposure, .keyed = true, .def = "3", .min = 0, .max = 1e4,
             .help = "how many times the light is amplified"),
    PT_COLOR(struct night_vision, color, .keyed = true, .def = "\"#48f050\"",
             .help = "of the phosphor"),
    PT_FLOAT(struct night_vision, grain, .keyed = true, .def = "0.3", .min = 0, .max = 1,
             .help = "the sparkle, which is new in every step"),
    PT_FLOAT(struct night_vision, vignette, .keyed = true, .def = "1", .min = 0, .max = 1,
             .help = "the darkness outside the eyepiece"),
    {0},
};

static const struct pt_port ports[] = {{"color", PT_VALUE_IMAGE, "with the input's alpha"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    const struct night_vision *vision = node->state;
    node->animated = vision->grain > 0;
    node->settle = 0;
    return pt_filter_prepare_blur(node, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct night_vision *vision = node->state;
    struct pt_image like = pt_image_as_rgb(vision->input.value.image);
    float halo = (float)PT_MIN(node->size[0], node->size[1]) / 50;
    return pt_filter_draw_with_blur(node, &vision->input, halo, false, &like,
                                    "filters/night_vision.frag", err);
}

const struct pt_node_type pt_night_vision = {
    .name = "night_vision",
    .summary = "the view through an image intensifier",
    .description = "Light is amplified, gains a halo and shot noise, and is shown on a phosphor "
                   "that burns out toward white.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct night_vision),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 16,
    .prepare = prepare,
    .produce = produce,
};
