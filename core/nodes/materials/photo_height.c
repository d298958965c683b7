#include "base/limits.h"
#include "imaging/channel.h"
#include "imaging/filter.h"
#include "imaging/gaussian.h"
#include "imaging/range.h"

enum { GAUSSIANS = 4 };

/* Each Gaussian is this many times as wide as the last. */
static const float WIDENING = 3;

/* The share of the lowest and of the highest texels that the levels ignore. */
static const double OUTLIERS = 0.005;

struct photo_height {
    struct pt_input input;
    int channel, edges;
    float high_pass, radius;
    bool invert;
};

static const struct pt_param params[] = {
    PT_INPUT(struct photo_height, input, .required = true, .help = "the photo"),
    PT_CHANNEL(struct photo_height, channel, "green", "the one that stands for height"),
    PT_BOOL(struct photo_height, invert, .def = "false",
            .help = "dark is high, as with bricks in pale mortar"),
    PT_FLOAT(struct photo_height, high_pass, .keyed = true, .absent = "a 16th of the longer side",
             .min = 0, .max = PT_MAX_IMAGE_SIDE, .unit = "texels",
             .help = "broader changes are taken for lighting, and removed; 0 keeps them"),
    PT_FLOAT(struct photo_height, radius, .keyed = true, .def = "16", .min = 0,
             .max = PT_MAX_IMAGE_SIDE, .unit = "texels",
             .help = "of the 1/r blur: about that of the bumps; 0 for none"),
    PT_EDGES(struct photo_height, "wrap"),
    {0},
};

static const struct pt_port ports[] = {{"height", PT_VALUE_IMAGE, "grey data from 0 to 1"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct photo_height *height = node->state;
    if (!pt_node_given(node, &height->high_pass))
        height->high_pass = (float)PT_MAX(node->size[0], node->size[1]) / 16;
    return pt_filter_prepare_blur(node, err);
}

/* A Gaussian whose weight grows with its radius r has a peak of 1/r. Applied after the high-pass,
 * each becomes the difference of two, so one sum does both steps. */
static int band_pass(const struct photo_height *height, struct pt_gaussian terms[2 * GAUSSIANS])
{
    int count = 0;
    float total = (powf(WIDENING, GAUSSIANS) - 1) / (WIDENING - 1);
    for (int i = 0; i < GAUSSIANS; i++) {
        float radius = height->radius * powf(WIDENING, (float)(i + 1 - GAUSSIANS));
        float weight = powf(WIDENING, (float)i) / total, wider = hypotf(radius, height->high_pass);
        terms[count++] = (struct pt_gaussian){{radius, radius}, weight};
        if (height->high_pass > 0)
            terms[count++] = (struct pt_gaussian){{wider, wider}, -weight};
    }
    return count;
}

static bool level(struct pt_node *node, struct pt_texture *bumps, struct pt_error *err)
{
    const struct pt_image image = {bumps, .channels = 1};
    float range[2];
    return pt_image_range(&image, OUTLIERS, range, err) &&
           pt_filter_draw(node, &image,
                          &(struct pt_pass){
                              .shader = "materials/photo_levels.frag",
                              .bindings = PT_BINDINGS(PT_TEXTURE("bumps", bumps, PT_NEAREST),
                                                      PT_SET("range", range[0], range[1])),
                          },
                          err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct photo_height *height = node->state;
    struct pt_gaussian terms[2 * GAUSSIANS];
    int count = band_pass(height, terms);
    const struct pt_image numbers = {height->input.value.image.texture, .channels = 3};
    struct pt_texture *bumps = pt_node_texture(node, PT_R32F, err);
    /* The port's own texture holds the channel until the result replaces it. */
    bool ok = bumps && pt_filter_needs_flat(node, &height->input, err) &&
              pt_draw_channel(node, &numbers, height->channel, err) &&
              pt_blur_sum(node->values[port].image.texture, bumps, terms, count,
                          height->edges == PT_EDGES_WRAP, err) &&
              level(node, bumps, err);
    pt_free(bumps);
    return ok;
}

const struct pt_node_type pt_photo_height = {
    .name = "photo_height",
    .summary = "a height map guessed from a photo",
    .description = "Takes bright for high. One channel is high-passed, blurred by a kernel that "
                   "falls off as 1/r (a sum of four Gaussians), which rounds the bumps and keeps "
                   "their grain, and stretched to fill 0..1. The extremes are eased in and not cut "
                   "off, so no plateau shows in the normals.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct photo_height),
    .sizing = PT_SIZE_INPUT,
    .prepare = prepare,
    .produce = produce,
};
