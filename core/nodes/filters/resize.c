#include "base/limits.h"
#include "imaging/filter.h"
#include "imaging/resample.h"

struct resize {
    struct pt_input input;
    int size[2];
    float scale[2];
    int filter, edges;
};

static const struct pt_param params[] = {
    PT_INPUT(struct resize, input, .required = true, .reading = PT_AS_IS, .help = "any image"),
    PT_INTS(struct resize, size, .absent = "the preset's, unless there is a scale", .min = 1,
            .max = PT_MAX_IMAGE_SIDE, .unit = "texels", .help = "the new width and height"),
    PT_FLOATS(struct resize, scale, .absent = "the size decides", .min = 1e-5,
              .max = PT_MAX_IMAGE_SIDE, .help = "the new size as a multiple of the input's"),
    PT_CHOICE(struct resize, filter, .def = "\"cubic\"",
              .choices = PT_CHOICES("cubic", "lanczos", "box", "nearest"),
              .help = "smooth; sharp, with faint ringing; the mean of the covered area; or single "
                      "texels, for enlarging pixel art"),
    PT_EDGES(struct resize, "clamp"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "of the input's kind"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    const struct resize *resize = node->state;
    struct pt_place place = pt_node_place(node, resize->scale);
    if (resize->size[0] && resize->scale[0] > 0)
        return pt_refuse(err, place, "\"size\" and \"scale\" both set the size; leave out one");
    for (int axis = 0; axis < 2; axis++) {
        double scaled = round((double)resize->scale[axis] * resize->input.node->size[axis]);
        if (scaled > PT_MAX_IMAGE_SIDE)
            return pt_refuse(err, place,
                             "the image would be %.0f texels %s, past the limit of %d; give a "
                             "smaller scale",
                             scaled, axis ? "high" : "wide", PT_MAX_IMAGE_SIDE);
        if (resize->scale[axis] > 0)
            node->size[axis] = (int)fmax(scaled, 1);
        else if (resize->size[axis])
            node->size[axis] = resize->size[axis];
    }
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)port;
    const struct resize *resize = node->state;
    struct pt_image image = resize->input.value.image;
    /* Motion down is measured in widths too, so it changes with the image's shape. */
    float stretch = (float)((double)node->size[1] * image.texture->width /
                            ((double)node->size[0] * image.texture->height));
    image.reach *= fmaxf(stretch, 1);
    struct pt_resampling how = {
        .kernel = (enum pt_kernel)resize->filter,
        .wrap = resize->edges == PT_EDGES_WRAP,
        .premultiply = pt_image_is_color(&image),
        .restore = &image,
        .scale = image.kind == PT_IMAGE_MOTION ? (const float[]){1, stretch, 1, 1} : NULL,
    };
    struct pt_texture *target = pt_filter_target(node, &image, err);
    return target && pt_filter_needs_flat(node, &resize->input, err) &&
           pt_resample(image.texture, target, &how, err);
}

const struct pt_node_type pt_resize = {
    .name = "resize",
    .summary = "an image at another size",
    .description = "Works on one axis at a time. The filter widens as the image shrinks, so every "
                   "texel counts at any factor and nothing aliases. Colour is filtered in linear "
                   "light and weighted by alpha, and normals stay of unit length.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct resize),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
