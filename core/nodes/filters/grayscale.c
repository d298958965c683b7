#include "imaging/channel.h"
#include "imaging/filter.h"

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
