#include "imaging/filter.h"

struct blend {
    struct pt_input input, layer, mask;
    float color[4], opacity;
    int mode, edges;
    bool keep_alpha;
    struct pt_texture *fitted_layer, *fitted_mask;
};

static const struct pt_param params[] = {
    PT_INPUT(struct blend, input, .required = true, .reading = PT_AS_IS,
             .help = "the image below, which gives the result its size and kind"),
    PT_INPUT(struct blend, layer, .absent = "a plain colour", .reading = PT_AS_IS,
             .help = "the image on top"),
    PT_COLOR(struct blend, color, .keyed = true, .def = "\"#ffffff\"",
             .help = "stands in for a layer"),
    PT_CHOICE(struct blend, mode, .def = "\"over\"",
              .choices = PT_CHOICES("over", "under", "add", "subtract", "multiply", "divide",
                                    "screen", "darken", "lighten", "difference", "overlay",
                                    "hard_light", "soft_light", "dodge", "burn", "normals"),
              .help = "how the two combine; normals lays one normal map's bumps on another's"),
    PT_FLOAT(struct blend, opacity, .keyed = true, .def = "1", .min = 0, .max = 1,
             .help = "of the layer"),
    PT_INPUT(struct blend, mask, .absent = "everywhere", .help = "white lets the layer through"),
    PT_BOOL(struct blend, keep_alpha, .def = "false",
            .help = "the layer shows only where the input does"),
    PT_EDGES(struct blend, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static struct pt_image layer_of(const struct blend *blend)
{
    bool grey = blend->color[0] == blend->color[1] && blend->color[1] == blend->color[2];
    return blend->layer.node ? blend->layer.value.image
                             : (struct pt_image){.channels = grey ? 1 : 3, .kind = PT_IMAGE_LIGHT};
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct blend *blend = node->state;
    bool wrap = blend->edges == PT_EDGES_WRAP;
    const struct pt_texture *top, *mask;
    if (!(top = pt_filter_fit(node, &blend->layer, wrap, &blend->fitted_layer, err)) ||
        !(mask = pt_filter_fit(node, &blend->mask, wrap, &blend->fitted_mask, err)))
        return false;
    struct pt_image like = blend->input.value.image, layer = layer_of(blend);
    if (layer.channels > 2)
        like = pt_image_as_rgb(like);
    if (like.kind == PT_IMAGE_MOTION)
        like.reach += layer.reach;
    return pt_filter_draw(node, &like,
                          &(struct pt_pass){
                              .shader = "filters/blend.frag",
                              .bindings = PT_BINDINGS(PT_TEXTURE("layer", top, PT_NEAREST),
                                                      PT_TEXTURE("mask", mask, PT_NEAREST),
                                                      PT_SET("layer_kind", layer.kind)),
                          },
                          err);
}

const struct pt_node_type pt_blend = {
    .name = "blend",
    .summary = "two images combined",
    .description =
        "The modes and the handling of alpha are those of the W3C's Compositing and Blending. "
        "Colour is combined in linear light, and a layer of data, such as occlusion, is taken as "
        "it is. Overlay, hard_light, soft_light, dodge and burn work on sRGB numbers, so that a "
        "mid grey is neutral in the first three. On data, a colour layer gives the numbers that "
        "its file holds. A layer or mask of another size is stretched to fit.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct blend),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
