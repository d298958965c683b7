#include "imaging/filter.h"

struct pack {
    struct pt_input input, red, green, blue, alpha;
    int red_from, green_from, blue_from, alpha_from, edges;
    float fill[4];
    struct pt_texture *fitted[4];
};

static const struct pt_param params[] = {
    PT_INPUT(struct pack, input, .absent = "the fill, as data",
             .help = "gives the channels that have no image of their own, and says whether the "
                     "result is colour"),
    PT_INPUT(struct pack, red, .absent = "the input's", .help = "the image for red"),
    PT_INPUT(struct pack, green, .absent = "the input's", .help = "the image for green"),
    PT_INPUT(struct pack, blue, .absent = "the input's", .help = "the image for blue"),
    PT_INPUT(struct pack, alpha, .absent = "the input's, or none", .help = "the image for alpha"),
    PT_CHANNEL(struct pack, red_from, "luminance", "what is taken of the image for red"),
    PT_CHANNEL(struct pack, green_from, "luminance", "what is taken of the image for green"),
    PT_CHANNEL(struct pack, blue_from, "luminance", "what is taken of the image for blue"),
    PT_CHANNEL(struct pack, alpha_from, "luminance", "what is taken of the image for alpha"),
    PT_FLOATS(struct pack, fill, .keyed = true, .def = "[0, 0, 0, 1]", .min = -1e6, .max = 1e6,
              .help = "the numbers for channels that no image gives"),
    PT_EDGES(struct pack, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "RGB, or RGBA"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct pack *pack = node->state;
    const struct pt_input *inputs[4] = {&pack->red, &pack->green, &pack->blue, &pack->alpha};
    const struct pt_texture *textures[4];
    for (int i = 0; i < 4; i++)
        if (!(textures[i] = pt_filter_fit(node, inputs[i], pack->edges == PT_EDGES_WRAP,
                                          &pack->fitted[i], err)))
            return false;
    struct pt_image like = {.channels = pack->fill[3] == 1 ? 3 : 4};
    if (pack->input.node)
        like = pt_image_as_rgb(pack->input.value.image);
    if (pack->alpha.node)
        like.channels = 4;
    if (!pt_image_is_color(&like) && (pack->red.node || pack->green.node || pack->blue.node))
        like.kind = PT_IMAGE_DATA;
    struct pt_pass pass = {
        .shader = "filters/pack.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("red", textures[0], PT_NEAREST),
                                PT_TEXTURE("green", textures[1], PT_NEAREST),
                                PT_TEXTURE("blue", textures[2], PT_NEAREST),
                                PT_TEXTURE("alpha", textures[3], PT_NEAREST)),
    };
    return pt_filter_draw(node, &like, &pass, err);
}

const struct pt_node_type pt_pack_channels = {
    .name = "pack",
    .summary = "several images in the channels of one",
    .description =
        "Each channel gets the numbers that a PNG of its image would hold. The first of input, "
        "red, green, blue and alpha gives the size, and the others are stretched to fit.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pack),
    .sizing = PT_SIZE_INPUT,
    .texel_bytes = 16,
    .produce = produce,
};
