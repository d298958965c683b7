#include "base/limits.h"
#include "imaging/filter.h"
#include "imaging/gaussian.h"

struct blur {
    struct pt_input input;
    float radius[2];
    int edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct blur, input, .required = true, .reading = PT_AS_IS, .help = "any image"),
    PT_FLOATS(struct blur, radius, .keyed = true, .def = "4", .min = 0, .max = PT_MAX_IMAGE_SIDE,
              .unit = "texels", .help = "the Gaussian's standard deviation, across and down"),
    PT_EDGES(struct blur, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct blur *blur = node->state;
    const struct pt_image *image = &blur->input.value.image;
    struct pt_texture *target = pt_filter_target(node, image, err);
    return target && pt_filter_needs_flat(node, &blur->input, err) &&
           pt_blur_image(image, target, blur->radius, blur->edges == PT_EDGES_WRAP, err);
}

const struct pt_node_type pt_blur = {
    .name = "blur",
    .summary = "a Gaussian blur",
    .description = "A large radius costs no more than a small one. Colour is blurred in linear "
                   "light and weighted by alpha, and normals stay of unit length. Clamped edges "
                   "reflect the image, so the mean is kept either way.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct blur),
    .sizing = PT_SIZE_INPUT,
    .produce = produce,
};
