/* Plays frames that another program rendered, at any speed. */
#include "base/limits.h"
#include "graph/upload.h"
#include "imaging/optical_flow.h"
#include "nodes/sources/footage.h"

enum { BY_FLOW, BY_BLEND, BY_NEAREST };
enum { IMAGE, MOTION };

/* A frame of the footage, or a moment between two. */
struct still {
    double time; /* in frames from the first; negative while it is empty */
    struct pt_image image;
    struct pt_pyramid pyramid;
    bool shrunk; /* the pyramid is of this image */
};

struct sequence {
    struct pt_footage footage; /* first, so that the table can name its fields */
    float speed;
    bool fit, cyclic, crop, pad, data;
    int interpolation;

    struct pt_rect window;
    struct still frames[2], moments[2];
    struct pt_optical_flow work;
    struct pt_texture *between; /* the flow from one frame to the next */
    double between_from;
};

static const struct pt_param params[] = {
    PT_FILE(struct pt_footage, path, .required = true,
            .help = "image files with {frame} for their numbers, an APNG, or a sheet"),
    PT_INT(struct pt_footage, columns, .absent = "it is no sheet", .min = 1, .max = 1024,
           .help = "of a sheet, whose frames run along its rows"),
    PT_INT(struct pt_footage, rows, .absent = "it is no sheet", .min = 1, .max = 1024,
           .help = "of a sheet"),
    PT_INT(struct pt_footage, first, .absent = "the first there is", .min = -999999999,
           .max = 999999999,
           .help = "the number in a file's name; an APNG and a sheet count from 0"),
    PT_INT(struct pt_footage, last, .absent = "the last there is", .min = -999999999,
           .max = 999999999, .help = "likewise"),
    PT_FLOAT(struct sequence, speed, .fixed = PT_IS_RATE, .def = "1", .min = 1e-4, .max = 1e4,
             .help = "frames that are read for each that is written"),
    PT_BOOL(struct sequence, fit, .def = "false",
            .help = "pick the speed at which they last as long as the preset"),
    PT_BOOL(struct sequence, cyclic, .def = "false",
            .help = "they loop already, so the first follows the last"),
    PT_CHOICE(
        struct sequence, interpolation, .def = "\"flow\"",
        .choices = PT_CHOICES("flow", "blend", "nearest"),
        .help =
            "between two frames: move both along the optical flow, cross-fade, or take the nearer"),
    PT_BOOL(struct sequence, crop, .def = "false",
            .help =
                "cut off the margin that is clear in every frame, or black if there is no alpha"),
    PT_BOOL(struct sequence, pad, .def = "false",
            .help = "widen the picture with clear texels, to the proportions of the preset's size"),
    PT_BOOL(struct sequence, data, .def = "false",
            .help = "the files hold data, as in an image node"),
    {0},
};

static const struct pt_port ports[] = {
    [IMAGE] = {.name = "image", .type = PT_VALUE_IMAGE, .help = "the frame"},
    [MOTION] = {.name = "motion",
                .type = PT_VALUE_IMAGE,
                .help = "the optical flow to the next frame that is written"},
    {0},
};

/* In frames of the footage, from its start to its end, or to its start again. */
static int length_of(const struct sequence *sequence)
{
    return sequence->footage.last - sequence->footage.first + sequence->cyclic;
}

/* What is cropped keeps a texel of margin, so that its edge filters to nothing. */
static bool choose_window(struct pt_node *node, struct pt_error *err)
{
    struct sequence *sequence = node->state;
    const struct pt_rect content = sequence->footage.content;
    const struct pt_pixels *shape = &sequence->footage.shape;
    struct pt_rect box = {.width = shape->width, .height = shape->height};
    if (sequence->crop && content.width) {
        box = (struct pt_rect){.x = PT_MAX(content.x - 1, 0), .y = PT_MAX(content.y - 1, 0)};
        box.width = PT_MIN(content.x + content.width + 1, shape->width) - box.x;
        box.height = PT_MIN(content.y + content.height + 1, shape->height) - box.y;
    }
    const double aspect =
        sequence->pad ? (double)node->size[0] / node->size[1] : (double)box.width / box.height;
    const double width = fmax(box.width, round(box.height * aspect)),
                 height = fmax(box.height, round(box.width / aspect));
    if (fmax(width, height) > PT_MAX_IMAGE_SIDE)
        return pt_refuse(err, pt_node_place(node, &sequence->pad),
                         "padded, the frames would be %.0f x %.0f, past the limit of %d a side",
                         width, height, PT_MAX_IMAGE_SIDE);
    node->size[0] = (int)width;
    node->size[1] = (int)height;
    sequence->window = (struct pt_rect){.x = box.x - (node->size[0] - box.width) / 2,
                                        .y = box.y - (node->size[1] - box.height) / 2,
                                        .width = node->size[0],
                                        .height = node->size[1]};
    return true;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct sequence *sequence = node->state;
    if (sequence->fit && pt_node_given(node, &sequence->speed))
        return pt_refuse(err, pt_node_place(node, &sequence->speed),
                         "\"fit\" picks the speed; turn it off, or leave out \"speed\"");
    if (!pt_footage_open(node, &sequence->footage, err) || !choose_window(node, err))
        return false;
    const double cycles = node->graph->clock.frames * (double)sequence->speed / length_of(sequence);
    node->animated = true;
    if (sequence->cyclic && (sequence->fit || fabs(cycles - round(cycles)) < 1e-6 * cycles))
        node->settle = 0;
    node->memory.kept = 32 * pt_node_texels(node);
    return true;
}

/* Like a simulation, it runs from step 0, so a blended loop uses up its first frames. */
static double time_at(const struct pt_node *node, int64_t step)
{
    const struct sequence *sequence = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    const double steps = (double)clock->steps_per_frame, length = length_of(sequence);
    const double span = sequence->cyclic ? clock->frames * steps
                                         : (double)clock->first_frame + (clock->frames - 1) * steps;
    const double time = (double)(step - (sequence->cyclic ? clock->first_frame : 0)) *
                        (sequence->fit ? length / fmax(span, 1) : sequence->speed / steps);
    return fabs(time - round(time)) < 1e-4 ? round(time) : time;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct sequence *sequence = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    const double needed = ceil(time_at(node, clock->first_frame + (int64_t)(clock->frames - 1) *
                                                                      clock->steps_per_frame)) +
                          1;
    const int there = sequence->footage.last - sequence->footage.first + 1;
    const struct pt_place place = pt_node_place(node, &sequence->footage.path);
    if (needed > there && !sequence->cyclic)
        pt_say(node->graph->monitor, PT_WARNING, place,
               "%.0f frames are needed, but there are %d, so the last is held; %s", needed, there,
               clock->period ? "set \"cyclic\" if they loop already, or else \"fit\""
                             : "lower \"frames\", or set \"fit\"");
    else if (needed + sequence->speed <= there && !sequence->fit)
        pt_say(node->graph->monitor, PT_NOTE, place,
               "only %.0f of the %d frames are read; raise \"frames\", or set \"fit\"", needed,
               there);
    for (int i = 0; i < 2; i++)
        sequence->frames[i].time = sequence->moments[i].time = -1;
    sequence->between_from = -1;
    return (sequence->between = pt_node_texture(node, PT_RG32F, err)) != NULL;
}

/* Empties the still for another time. */
static bool reuse(struct pt_node *node, struct still *still, double time, struct pt_error *err)
{
    const struct sequence *sequence = node->state;
    const struct pt_pixels *shape = &sequence->footage.shape;
    still->time = time;
    still->shrunk = false;
    still->image = (struct pt_image){.texture = still->image.texture,
                                     .channels = shape->channels,
                                     .kind = sequence->data      ? PT_IMAGE_DATA
                                             : shape->bits == 32 ? PT_IMAGE_LIGHT
                                                                 : PT_IMAGE_SRGB};
    return still->image.texture || (still->image.texture = pt_node_texture(node, PT_RGBA32F, err));
}

/* Two are kept. Unless it has the frame, the one at the time `spared` stays. */
static struct still *load(struct pt_node *node, int index, double spared, struct pt_error *err)
{
    struct sequence *sequence = node->state;
    const double time = sequence->footage.frames[index].number - sequence->footage.first;
    struct still
        *both = sequence->frames,
        *still = &both[both[1].time == time || (both[0].time != time && both[0].time == spared)];
    if (still->time == time)
        return still;
    struct pt_arena scratch = {0};
    struct pt_decoded decoded;
    struct pt_image whole = {0};
    const bool ok =
        reuse(node, still, time, err) &&
        pt_footage_read(&scratch, &sequence->footage, index, &decoded, err) &&
        pt_decoded_upload(node->graph->gpu, &scratch, &decoded, sequence->data, &whole, err) &&
        pt_node_run(node,
                    &(struct pt_pass){.shader = "sources/window.frag",
                                      .bindings = PT_BINDINGS(
                                          PT_TEXTURE("image", whole.texture, PT_NEAREST),
                                          PT_SET("corner", sequence->window.x, sequence->window.y),
                                          PT_SET("opaque", !pt_image_has_alpha(&still->image))),
                                      .targets = {still->image.texture}},
                    err);
    still->image.verbatim = whole.verbatim && !sequence->pad;
    pt_arena_clear(&scratch);
    return ok ? still : NULL;
}

static bool measure(struct pt_node *node, struct still *const pair[2], double gain,
                    struct pt_texture *target, struct pt_error *err)
{
    struct sequence *sequence = node->state;
    for (int i = 0; i < 2; i++)
        if (!pair[i]->shrunk && !(pair[i]->shrunk = pt_pyramid_fill(node->arena, &pair[i]->pyramid,
                                                                    &pair[i]->image, err)))
            return false;
    return pt_optical_flow_find(node->arena, &sequence->work, &pair[0]->pyramid, &pair[1]->pyramid,
                                gain, target, err);
}

static bool draw_moment(struct pt_node *node, struct still *moment, struct pt_error *err)
{
    struct sequence *sequence = node->state;
    const struct pt_footage *footage = &sequence->footage;
    int earlier = 0;
    while (earlier + 1 < footage->count &&
           footage->frames[earlier + 1].number - footage->first <= moment->time)
        earlier++;
    const int later = earlier + 1 < footage->count ? earlier + 1 : sequence->cyclic ? 0 : earlier;
    const double begins = footage->frames[earlier].number - footage->first,
                 next = footage->frames[later].number - footage->first;
    double share = later == earlier ? 0
                                    : fmax(moment->time - begins, 0) /
                                          (next - begins + (later ? 0 : length_of(sequence)));
    share = sequence->interpolation == BY_NEAREST ? round(share) : share;
    struct still *pair[2];
    if (!(pair[0] = pair[1] = load(node, earlier, next, err)) ||
        (share > 0 && !(pair[1] = load(node, later, begins, err))))
        return false;
    if (share > 0 && sequence->interpolation == BY_FLOW && sequence->between_from != begins) {
        sequence->between_from = begins;
        if (!measure(node, pair, 1, sequence->between, err))
            return false;
    }
    const bool whole = share == 0 || share == 1;
    moment->image.verbatim = whole && pair[0]->image.verbatim;
    const struct pt_binding *bindings =
        PT_BINDINGS(PT_TEXTURE("image", pair[share == 1]->image.texture, PT_NEAREST),
                    PT_TEXTURE("later", pair[1]->image.texture, PT_NEAREST),
                    PT_TEXTURE("flow", sequence->between, PT_LINEAR), PT_SET("share", share),
                    PT_SET("weighted", !sequence->data));
    return pt_node_run(node,
                       &(struct pt_pass){.shader = whole ? "gpu/copy.frag" : "sources/retime.frag",
                                         .bindings = bindings,
                                         .targets = {moment->image.texture}},
                       err);
}

/* Of now and of a frame later, which will be now in its turn. */
static bool find_moments(struct pt_node *node, int count, struct still *found[2],
                         struct pt_error *err)
{
    struct sequence *sequence = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    const double length = length_of(sequence);
    struct still *both = sequence->moments;
    for (int i = 0; i < count; i++) {
        double time = time_at(node, clock->step + (int64_t)i * clock->steps_per_frame);
        time = sequence->cyclic ? time - length * floor(time / length) : fmin(time, length);
        found[i] = !i                       ? &both[both[0].time != time && both[1].time == time]
                   : found[0]->time == time ? found[0]
                                            : &both[found[0] == both];
        if (found[i]->time != time &&
            !(reuse(node, found[i], time, err) && draw_moment(node, found[i], err)))
            return false;
    }
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct still *moments[2];
    if (!find_moments(node, port == IMAGE ? 1 : 2, moments, err))
        return false;
    struct pt_image *image = &node->values[port].image;
    if (port == IMAGE) {
        *image = moments[0]->image;
        return true;
    }
    const int steps = node->graph->clock.steps_per_frame;
    struct pt_texture *target = pt_node_image(node, port, 3, PT_IMAGE_MOTION, err);
    image->reach = PT_USUAL_FLOW_REACH / (float)steps;
    image->measured = true;
    return target && measure(node, moments, 1.0 / steps, target, err);
}

const struct pt_node_type pt_sequence = {
    .name = "sequence",
    .summary = "frames from files, an APNG or a sheet",
    .description = "Reads whatever an image node does, a frame at a time. It plays from step 0, so "
                   "the preset's \"steps\" skip ahead, and a "
                   "loop that has to be blended uses up the first frames. Missing files draw a "
                   "warning, and are made from their neighbours.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct sequence),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .start = start,
    .produce = produce,
};
