#include "nodes/filters/grayscale.h"

#include "nodes/filters/filter.h"

struct grayscale {
    struct pt_input input;
    int channel;
};

static const struct pt_param params[] = {
    PT_INPUT(struct grayscale, input, .required = true, .reading = PT_AS_IS, .help = "any image"),
    PT_CHANNEL(struct grayscale, channel, "luminance", "what to keep"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "grey colour, or data"}, {0}};

bool pt_draw_channel(struct pt_node *node, const struct pt_image *image, int channel,
                     struct pt_error *err)
{
    bool luminance = channel == PT_CHANNEL_LUMINANCE, color = pt_image_is_color(image);
    struct pt_image like = {
        .channels = luminance && pt_image_has_alpha(image) ? 2 : 1,
        .kind = luminance && color ? PT_IMAGE_LIGHT : PT_IMAGE_DATA,
        .cube = image->cube,
    };
    struct pt_pass pass = {"filters/grayscale.frag",
                           .bindings = PT_BINDINGS(PT_TEXTURE("input", image->texture, PT_NEAREST),
                                                   PT_SET("channel", channel),
                                                   PT_SET("encode", color && !luminance))};
    return pt_filter_draw(node, &like, &pass, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct grayscale *grayscale = node->state;
    return pt_draw_channel(node, &grayscale->input.value.image, grayscale->channel, err);
}

const struct pt_node_type pt_grayscale = {
    .name = "grayscale",
    .summary = "an image's luminance, or one of its channels",
    .description = "The luminance of colour is taken in linear light with the weights of Rec. 709, "
                   "and keeps its alpha. A single channel comes as data: the numbers that a PNG of "
                   "the input would hold.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct grayscale),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
