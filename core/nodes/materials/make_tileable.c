/* The edges are covered by a strip from the middle of the image, which runs on across them. Fine
 * detail changes over along the cuts where strip and image are most alike, and broad shapes fade
 * across the whole overlap, as in Burt and Adelson, "A Multiresolution Spline with Application to
 * Image Mosaics" (1983). */
#include "imaging/filter.h"
#include "imaging/gaussian.h"
#include "imaging/resample.h"
#include "nodes/materials/cut.h"
#include "nodes/materials/seam.h"

enum { AUTO, ALWAYS, NEVER };
enum { SMALLEST_SIDE = 8 };

/* The radii that part detail from shapes, and shapes from lighting, as shares of a side. */
static const float SHAPES = 1.0F / 40, LIGHTING = 1.0F / 10;

struct make_tileable {
    struct pt_input input;
    int when;
    float overlap, flatten;
    struct pt_texture *result;
};

static const struct pt_param params[] = {
    PT_INPUT(struct make_tileable, input, .required = true, .help = "a photo, or any image"),
    PT_CHOICE(struct make_tileable, when, .def = "\"auto\"",
              .choices = PT_CHOICES("auto", "always", "never"),
              .help = "auto leaves an image as it is if it shows no seam"),
    PT_FLOAT(struct make_tileable, overlap, .def = "0.15", .min = 0.02, .max = 0.25,
             .unit = "of a side", .help = "how far from each edge the image may be replaced"),
    PT_FLOAT(struct make_tileable, flatten, .def = "1", .min = 0, .max = 1,
             .help = "how much of the uneven lighting is removed, which would show as a grid"),
    {0},
};

static const struct pt_port ports[] = {
    {"image", PT_VALUE_IMAGE, "of the input's size and kind"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    const struct make_tileable *tiler = node->state;
    /* Unless it always works, it may hand its input on, and then lacks even the image that a node
     * is reckoned to have. */
    if (tiler->when == ALWAYS)
        node->memory.scratch = 2 * 16 * pt_node_texels(node);
    else
        node->memory.kept = -4 * pt_node_texels(node);
    return tiler->when == NEVER || PT_MIN(node->size[0], node->size[1]) >= SMALLEST_SIDE ||
           pt_refuse(err, tiler->input.place,
                     "\"%s\" is %d x %d, but needs %d texels a side to be made to tile; give a "
                     "larger image",
                     tiler->input.reference, node->size[0], node->size[1], SMALLEST_SIDE);
}

struct tiling {
    struct pt_node *node;
    struct pt_arena arena;
    const struct pt_image *image;
    int band[2]; /* the overlap, in texels */
    struct pt_texture *shapes, *lighting, *mean, *cuts[2];
};

static struct pt_texture *make(struct tiling *work, struct pt_texture_desc desc,
                               struct pt_error *err)
{
    return pt_texture_create(work->node->graph->gpu, &work->arena, &desc, err);
}

static struct pt_texture *blurred(struct tiling *work, float share, struct pt_error *err)
{
    const int *size = work->node->size;
    const float radius[2] = {share * (float)size[0], share * (float)size[1]};
    struct pt_texture *texture =
        make(work, (struct pt_texture_desc){size[0], size[1], .format = PT_RGBA32F}, err);
    return texture && pt_blur_image(work->image, texture, radius, false, err) ? texture : NULL;
}

static bool split_bands(struct tiling *work, struct pt_error *err)
{
    struct pt_resampling average = {PT_KERNEL_BOX, .premultiply = pt_image_is_color(work->image),
                                    .restore = work->image};
    return (work->shapes = blurred(work, SHAPES, err)) &&
           (work->lighting = blurred(work, LIGHTING, err)) &&
           (work->mean = make(work, (struct pt_texture_desc){.format = PT_RGBA32F}, err)) &&
           pt_resample(work->shapes, work->mean, &average, err);
}

static bool draw(struct tiling *work, const char *shader, const char *defines,
                 struct pt_texture *target, struct pt_error *err)
{
    return pt_node_run(
        work->node,
        &(struct pt_pass){
            .shader = shader,
            .defines = defines,
            .targets = {target},
            .bindings =
                PT_BINDINGS(PT_TEXTURE("shapes", work->shapes, PT_NEAREST),
                            PT_TEXTURE("lighting", work->lighting, PT_NEAREST),
                            PT_TEXTURE("mean", work->mean, PT_NEAREST),
                            PT_TEXTURE("cuts_x", work->cuts[0], PT_NEAREST),
                            PT_TEXTURE("cuts_y", work->cuts[1], PT_NEAREST),
                            PT_SET("band", work->band[0], work->band[1]),
                            PT_SET("kind", work->image->kind), PT_SET("reach", work->image->reach)),
        },
        err);
}

/* The cuts' texture has a row for either edge, of distances from it. */
static bool find_cuts(struct tiling *work, int axis, struct pt_error *err)
{
    int band = work->band[axis], length = work->node->size[!axis];
    struct pt_texture *texture =
        make(work, (struct pt_texture_desc){2 * band, length, .format = PT_R32F}, err);
    float *costs = texture ? pt_alloc(&work->arena, pt_texture_bytes(texture), 1, err) : NULL;
    int *cuts = costs ? PT_NEW(&work->arena, int, 2 * length, err) : NULL;
    if (!cuts || !draw(work, "materials/tile_cost.frag", axis ? "DOWN" : NULL, texture, err) ||
        !pt_texture_read(texture, costs, err))
        return false;
    for (int edge = 0; edge < 2; edge++)
        if (!pt_cheapest_cut(&(struct pt_cost_field){costs + edge * band, band, length, 2 * band},
                             cuts + edge * length, err))
            return false;
    work->cuts[axis] =
        make(work, (struct pt_texture_desc){length, 2, .format = PT_R32UI, .data = cuts}, err);
    return work->cuts[axis] != NULL;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct make_tileable *tiler = node->state;
    struct tiling work = {node, .image = &tiler->input.value.image};
    bool seam = tiler->when == ALWAYS;
    if (!pt_filter_needs_flat(node, &tiler->input, err) ||
        (tiler->when == AUTO && !pt_has_seam(work.image, &seam, err)))
        return false;
    struct pt_image *image = &node->values[port].image;
    *image = *work.image;
    if (!seam)
        return true;

    *image = (struct pt_image){.texture = tiler->result};
    for (int axis = 0; axis < 2; axis++)
        work.band[axis] = PT_MAX((int)(tiler->overlap * (float)node->size[axis]), 2);
    bool ok = (tiler->result = pt_filter_target(node, work.image, err)) &&
              split_bands(&work, err) && find_cuts(&work, 0, err) && find_cuts(&work, 1, err) &&
              draw(&work, "materials/tile_join.frag", NULL, tiler->result, err);
    pt_arena_clear(&work.arena);
    return ok;
}

const struct pt_node_type pt_make_tileable = {
    .name = "make_tileable",
    .summary = "a photo without seams",
    .description = "Covers the edges with a strip from the middle of the image, cut in where the "
                   "two are most alike, so nothing is seen twice over and no contrast is lost. "
                   "Each frame is cut on its own, so it suits still images. Regular patterns, such "
                   "as bricks, should first be cropped to whole repeats.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct make_tileable),
    .sizing = PT_SIZE_INPUT,
    .prepare = prepare,
    .produce = produce,
};
