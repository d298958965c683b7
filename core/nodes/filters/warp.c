#include "base/limits.h"
#include "imaging/filter.h"

enum { AUTO, VECTOR, DIRECTION, SLOPE };

struct warp {
    struct pt_input input, by;
    float strength, angle;
    int mode, edges;
    struct pt_texture *fitted;
};

static const struct pt_param params[] = {
    PT_INPUT(struct warp, input, .required = true, .reading = PT_AS_IS, .help = "any image"),
    PT_INPUT(struct warp, by, .required = true,
             .help = "says how far each part moves; it is stretched to fit"),
    PT_CHOICE(struct warp, mode, .def = "\"auto\"",
              .choices = PT_CHOICES("auto", "vector", "direction", "slope"),
              .help = "move right by red and up by green; along the angle by grey; or down the "
                      "slope of grey. Auto is direction for a grey image, and else vector"),
    PT_FLOAT(struct warp, strength, .keyed = true, .def = "16", .min = -PT_MAX_IMAGE_SIDE,
             .max = PT_MAX_IMAGE_SIDE, .unit = "texels",
             .help = "the movement for a value of 1, or for a slope of 1 in a 16th of the width"),
    PT_FLOAT(struct warp, angle, .keyed = true, .def = "45", .min = -360, .max = 360,
             .unit = "degrees", .help = "of direction, anticlockwise from the right"),
    PT_EDGES(struct warp, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    struct warp *warp = node->state;
    const struct pt_image *by = &warp->by.value.image;
    int mode = warp->mode != AUTO ? warp->mode : by->channels > 2 ? VECTOR : DIRECTION;
    const char *defines = mode == DIRECTION             ? "DIRECTION"
                          : mode == SLOPE               ? "SLOPE"
                          : by->kind == PT_IMAGE_MOTION ? "MOTION"
                                                        : NULL;
    const struct pt_texture *fitted =
        pt_filter_fit(node, &warp->by, warp->edges == PT_EDGES_WRAP, &warp->fitted, err);
    struct pt_pass pass = {"filters/warp.frag", defines,
                           .bindings = PT_BINDINGS(PT_TEXTURE("by", fitted, PT_NEAREST))};
    return fitted && pt_filter_needs_flat(node, &warp->input, err) &&
           pt_filter_draw(node, &warp->input.value.image, &pass, err);
}

const struct pt_node_type pt_warp = {
    .name = "warp",
    .summary = "an image pushed about by another",
    .description = "A value of 0.5 stands still, so a normal map or a noise serves as it is. With "
                   "a motion port, the strength counts steps of that motion.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct warp),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
