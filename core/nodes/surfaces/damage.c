#include "base/hash.h"
#include "graph/parts.h"
#include "imaging/filter.h"
#include "nodes/surfaces/marks.h"

#define SIDES "of the shorter side"

struct damage {
    struct pt_input input;
    struct pt_stamps stamps;
    struct pt_scratches scratches;
    struct pt_cracks cracks;
    float duration;
    int edges;

    struct pt_marks marks; /* the stamps, and then the strokes */
    struct pt_buffer *buffer;
    struct pt_texture *cuts, *stamp;
    int stamp_count;
    uint64_t drawn; /* the node's `changed` when the cuts were */
};

static const struct pt_param stamp_params[] = {
    PT_INT(struct pt_stamps, count, .def = "14", .min = 0, .max = 10000, .help = "how many"),
    PT_CHOICE(struct pt_stamps, shape, .def = "\"chip\"",
              .choices = PT_CHOICES("chip", "crater", "dent", "gouge"),
              .help = "a ragged flake, a bowl, a smooth hollow, or the cut of a blade"),
    PT_INPUT(struct pt_stamps, image, .absent = "the shape",
             .help = "a shape of your own, which cuts where it is white and opaque"),
    PT_FLOATS(struct pt_stamps, radius, .def = "[0.0125, 0.065]", .min = 0.00005, .max = 0.25,
              .unit = SIDES, .help = "of the smallest and of the largest"),
    PT_FLOAT(struct pt_stamps, depth, .def = "0.4", .min = 0, .max = 1,
             .help = "of the largest; the others are in proportion"),
    PT_FLOAT(struct pt_stamps, rim, .absent = "0.25 for craters and gouges, or else 0", .min = 0,
             .max = 4, .help = "the height of a shape's raised edge, beside its depth"),
    PT_FLOAT(struct pt_stamps, spread, .def = "180", .min = 0, .max = 180, .unit = "degrees",
             .help = "how far each may be turned either way"),
    {0},
};

static const struct pt_param scratch_params[] = {
    PT_INT(struct pt_scratches, count, .def = "40", .min = 0, .max = 10000, .help = "how many"),
    PT_FLOAT(struct pt_scratches, length, .def = "0.4", .min = 0.001, .max = 4, .unit = SIDES,
             .help = "of the longest"),
    PT_FLOAT(struct pt_scratches, width, .def = "0.007", .min = 0.0001, .max = 0.2, .unit = SIDES,
             .help = "of the widest"),
    PT_FLOAT(struct pt_scratches, depth, .def = "0.08", .min = 0, .max = 1,
             .help = "of the deepest"),
    PT_FLOAT(struct pt_scratches, rim, .def = "0.2", .min = 0, .max = 4,
             .help = "the height of the burr along each side, beside the depth"),
    PT_FLOAT(struct pt_scratches, angle, .def = "25", .min = -360, .max = 360, .unit = "degrees",
             .help = "their usual direction, anticlockwise from level"),
    PT_FLOAT(struct pt_scratches, spread, .def = "40", .min = 0, .max = 90, .unit = "degrees",
             .help = "how far each may stray from it either way"),
    PT_FLOAT(struct pt_scratches, curve, .def = "35", .min = 0, .max = 360, .unit = "degrees",
             .help = "the most that one turns along its length"),
    {0},
};

static const struct pt_param crack_params[] = {
    PT_INT(struct pt_cracks, count, .def = "3", .min = 0, .max = 256,
           .help = "the points that they start from"),
    PT_INT(struct pt_cracks, arms, .def = "3", .min = 1, .max = 16,
           .help = "the cracks that run from each; many make it look struck"),
    PT_FLOAT(struct pt_cracks, length, .def = "0.55", .min = 0.001, .max = 4, .unit = SIDES,
             .help = "of the longest arm"),
    PT_FLOAT(struct pt_cracks, width, .def = "0.015", .min = 0.0001, .max = 0.2, .unit = SIDES,
             .help = "at the root of the widest"),
    PT_FLOAT(struct pt_cracks, depth, .def = "0.45", .min = 0, .max = 1, .help = "likewise"),
    PT_FLOAT(struct pt_cracks, branching, .def = "9", .min = 0, .max = 64,
             .unit = "forks along a length of 1", .help = "how often they fork"),
    PT_FLOAT(struct pt_cracks, jaggedness, .def = "0.6", .min = 0, .max = 1,
             .help = "0 is straight, as in glass"),
    {0},
};

static const struct pt_param params[] = {
    PT_INPUT(struct damage, input, .absent = "level at 0.5", .help = "the heights, undamaged"),
    PT_GROUP(struct damage, stamps, .def = "true", .fields = stamp_params, .help = "blows"),
    PT_GROUP(struct damage, scratches, .def = "true", .fields = scratch_params,
             .help = "thin, curved grooves"),
    PT_GROUP(struct damage, cracks, .def = "true", .fields = crack_params,
             .help = "they spread, fork, widen, and stop where they meet"),
    PT_FLOAT(struct damage, duration, .absent = "until the last frame", .min = 0, .max = 1e6,
             .unit = "seconds", .help = "the time until all the damage is done"),
    PT_EDGES(struct damage, "wrap"),
    {0},
};

enum { HEIGHT, MASK };
enum { CHIP, CRATER, DENT, GOUGE };

static const struct pt_port ports[] = {
    [HEIGHT] = {"height", PT_VALUE_IMAGE, "the damaged heights"},
    [MASK] = {"mask", PT_VALUE_IMAGE, "white where the surface has been cut"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    struct damage *damage = node->state;
    struct pt_stamps *stamps = &damage->stamps;
    /* A stamp's image has no say in the size. */
    if (damage->input.node) {
        node->size[0] = damage->input.node->size[0];
        node->size[1] = damage->input.node->size[1];
    }
    if (!pt_node_given(node, &stamps->rim))
        stamps->rim = stamps->shape == CRATER || stamps->shape == GOUGE ? 0.25F : 0;
    node->animated = pt_node_given(node, &damage->duration) ? damage->duration > 0
                                                            : node->graph->clock.frames > 1;
    return true;
}

/* Each kind has random numbers of its own, so that changing one leaves the others in place. */
static bool lay_out(struct pt_node *node, struct pt_error *err)
{
    struct damage *damage = node->state;
    struct pt_marks *marks = &damage->marks;
    float side = (float)PT_MIN(node->size[0], node->size[1]);
    *marks = (struct pt_marks){node->arena,
                               {(float)node->size[0] / side, (float)node->size[1] / side},
                               .wrap = damage->edges == PT_EDGES_WRAP};
    marks->random = pt_hash_text(node->seed, "stamps");
    if (damage->stamps.on && !pt_marks_add_stamps(marks, &damage->stamps, err))
        return false;
    damage->stamp_count = marks->count;
    marks->random = pt_hash_text(node->seed, "scratches");
    if (damage->scratches.on && !pt_marks_add_scratches(marks, &damage->scratches, err))
        return false;
    marks->random = pt_hash_text(node->seed, "cracks");
    return !damage->cracks.on || pt_marks_add_cracks(marks, &damage->cracks, err);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct damage *damage = node->state;
    return lay_out(node, err) && (damage->cuts = pt_node_texture(node, PT_RGBA32F, err)) &&
           (!damage->marks.count ||
            (damage->buffer = pt_buffer_create(node->graph->gpu, node->arena,
                                               damage->marks.count * sizeof(struct pt_mark),
                                               damage->marks.items, err)));
}

/* From 0 to 1. */
static double progress(const struct pt_node *node)
{
    const struct damage *damage = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    double last = (double)clock->first_frame + (double)(clock->frames - 1) * clock->steps_per_frame;
    if (!node->animated)
        return 1;
    return fmin((double)clock->step / (damage->duration > 0 ? damage->duration / clock->dt : last),
                1);
}

/* The user's shape with mips, since stamps may be much smaller than it. */
static bool copy_stamp(struct pt_node *node, struct pt_error *err)
{
    struct damage *damage = node->state;
    const struct pt_texture *image = damage->stamps.image.value.image.texture;
    struct pt_texture_desc desc = {image->width, image->height, .format = PT_R32F,
                                   .levels = pt_full_mip_count(image->width, image->height)};
    if (!damage->stamp &&
        !(damage->stamp = pt_texture_create(node->graph->gpu, node->arena, &desc, err)))
        return false;
    return pt_node_run(
               node,
               &(struct pt_pass){.shader = "surfaces/stamp_image.frag", .targets = {damage->stamp}},
               err) &&
           pt_texture_make_mips(damage->stamp, err);
}

static struct pt_binding of_marks(const struct damage *damage, const char *name, int first,
                                  size_t offset)
{
    return (struct pt_binding){name, .buffer = damage->buffer,
                               .offset = first * sizeof(struct pt_mark) + offset,
                               .stride = sizeof(struct pt_mark), .divisor = 1};
}

static bool draw_marks(struct pt_node *node, bool stamps, int first, int end, struct pt_error *err)
{
    const struct damage *damage = node->state;
    struct pt_pass pass = {
        .vertex = "surfaces/mark.vert",
        .shader = stamps ? "surfaces/stamp.frag" : "surfaces/stroke.frag",
        .targets = {damage->cuts},
        .blend = PT_BLEND_MAX,
        .count = damage->marks.wrap ? 4 * 6 : 6,
        .instances = end - first,
        .bindings = PT_BINDINGS(
            of_marks(damage, "from", first, offsetof(struct pt_mark, ends[0])),
            of_marks(damage, "to", first, offsetof(struct pt_mark, ends[1])),
            of_marks(damage, "timing", first, offsetof(struct pt_mark, times)),
            PT_SET("first", first), PT_SET("is_stamp", stamps), PT_SET("now", progress(node)),
            PT_TEXTURE("stamp", damage->stamp ? damage->stamp : node->graph->black,
                       PT_LINEAR | PT_MIPS | PT_ZERO_BORDER)),
    };
    return pt_node_run(node, &pass, err);
}

/* All the stamps, or all the strokes. */
static bool draw_all(struct pt_node *node, bool stamps, struct pt_error *err)
{
    const struct damage *damage = node->state;
    int first = stamps ? 0 : damage->stamp_count;
    int end = stamps ? damage->stamp_count : damage->marks.count;
    double box =
        pt_marks_widest_box(&damage->marks, first, end) * PT_MIN(node->size[0], node->size[1]);
    int part = pt_part_size((box + 4) * (box + 4) * (stamps ? 15 : 2));
    bool ok = true;
    for (int i = first; ok && i < end; i += part)
        ok = draw_marks(node, stamps, i, PT_MIN(i + part, end), err) &&
             pt_part_done(node, i + part, end, err);
    return ok;
}

static bool draw_cuts(struct pt_node *node, struct pt_error *err)
{
    struct damage *damage = node->state;
    damage->drawn = node->changed;
    return pt_texture_write(damage->cuts, NULL, err) &&
           (!damage->stamps.image.node || copy_stamp(node, err)) && draw_all(node, true, err) &&
           draw_all(node, false, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    const struct damage *damage = node->state;
    return (damage->drawn == node->changed || draw_cuts(node, err)) &&
           pt_node_draw(node, port, 1, PT_IMAGE_DATA,
                        &(struct pt_pass){
                            .shader = "surfaces/damage.frag",
                            .bindings = PT_BINDINGS(PT_TEXTURE("cuts", damage->cuts, PT_NEAREST),
                                                    PT_SET("mask", port == MASK)),
                        },
                        err);
}

const struct pt_node_type pt_damage = {
    .name = "damage",
    .summary = "blows, scratches and cracks, cut into a height map over time",
    .description =
        "The seed lays the marks out, the same at any size. Where they overlap, the deepest "
        "counts. A single frame shows the finished damage, unless there is a duration. With an "
        "input, it takes that input's size. Heights stop at 0 and 1.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct damage),
    .texel_bytes = 16 + 4,
    .prepare = prepare,
    .start = start,
    .produce = produce,
};
