#include "imaging/filter.h"

struct sepia {
    struct pt_input input;
    float color[4], strength;
};

static const struct pt_param params[] = {
    PT_INPUT(struct sepia, input, .required = true, .reading = PT_AS_LIGHT, .help = "the colour"),
    PT_COLOR(struct sepia, color, .keyed = true, .def = "\"#a08260\"",
             .help = "the hue of the middle tones"),
    PT_FLOAT(struct sepia, strength, .keyed = true, .def = "1", .min = 0, .max = 1,
             .help = "how much of the input's own colour is replaced"),
    {0},
};

static const struct pt_port ports[] = {{"color", PT_VALUE_IMAGE, "with the input's alpha"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct sepia *sepia = node->state;
    struct pt_image like = pt_image_as_rgb(sepia->input.value.image);
    return pt_filter_draw(node, &like, &(struct pt_pass){.shader = "filters/sepia.frag"}, err);
}

const struct pt_node_type pt_sepia = {
    .name = "sepia",
    .summary = "the brown tones of an old print",
    .description =
        "Luminance is kept. The tint fades toward white, as it does on paper, so nothing clips.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct sepia),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 16,
    .produce = produce,
};
