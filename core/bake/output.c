#include "bake/output.h"

#include "bake/job.h"
#include "bake/path.h"
#include "bake/writers/list.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "graph/graph.h"
#include "preset/read.h"
#include "preset/values.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

enum { MAX_WRITER_KEYS = 16 };

const struct pt_param pt_output_params[] = {
    PT_INPUT(struct pt_output, from, .required = true, .help = "the node, or node.port, to write"),
    PT_TEXT(
        struct pt_output, path, .required = true,
        .help =
            "the file, inside the output folder; it may hold {frame}, {name}, {udim} and {atlas}"),
    PT_INT(struct pt_output, frame, .absent = "every frame", .min = -1, .max = PT_MAX_FRAMES - 1,
           .help = "write this one frame alone; -1 is the last"),
    {0},
};

struct pt_place pt_output_place(const struct pt_output *output, const void *field)
{
    const struct pt_given *given = pt_given_find(output->given, field);
    return given ? given->place : output->place;
}

static bool is_on(const struct pt_json *value)
{
    bool on = false;
    struct pt_error not_a_bool;
    return value && value->type != PT_JSON_NULL &&
           (!pt_read_bool(value, "", &on, &not_a_bool) || on);
}

static bool writes_extension(const struct pt_writer *writer, const char *path)
{
    for (const char *const *extension = writer->extensions; *extension; extension++)
        if (pt_path_has_extension(path, *extension))
            return true;
    return false;
}

/* A writer whose key is on goes before those without one. */
static bool choose_writer(struct pt_output *output, const struct pt_json *object,
                          const struct pt_json *path, struct pt_error *err)
{
    const struct pt_port *port = &output->from.node->type->ports[output->from.port];
    const char *key = NULL;
    for (const struct pt_writer *const *writer = pt_writers; *writer && !key; writer++)
        if ((*writer)->takes == port->type && (*writer)->key &&
            is_on(pt_json_member(object, (*writer)->key)))
            key = (*writer)->key;
    const bool all_frames = output->job->preset->settings.frames > 1 &&
                            !pt_json_member(object, "frame") &&
                            !pt_pattern_has(output->path, "{frame}");
    struct pt_suggestion suggestion = {.wrong = ""};
    for (const struct pt_writer *const *writer = pt_writers; *writer; writer++) {
        const char *own = (*writer)->key;
        if ((*writer)->takes != port->type || strcmp(own ? own : "", key ? key : "") != 0)
            continue;
        if (writes_extension(*writer, output->path) &&
            (!output->writer || (*writer)->gathers == all_frames))
            output->writer = *writer;
        for (const char *const *extension = (*writer)->extensions; *extension; extension++)
            pt_suggestion_offer(&suggestion, *extension);
    }
    if (output->writer)
        return true;
    if (!suggestion.count)
        return pt_refuse(
            err, output->from.place,
            "\"%s.%s\" is of kind %s, which no file holds; give it to a node that makes "
            "an image or a mesh of it",
            output->from.node->name, port->name, pt_value_type_name(port->type));
    return pt_refuse(
        err, path->place, "\"%s.%s\" is of kind %s, and%s%s cannot be written as \"%s\"%s",
        output->from.node->name, port->name, pt_value_type_name(port->type), key ? " with " : "",
        key ? key : "", pt_path_extension(output->path), pt_suggestion_advice(&suggestion));
}

/* "from" and "path" are read ahead of the rest, since they decide which options there are. */
static bool find_writer(struct pt_output *output, const struct pt_json *object,
                        struct pt_error *err)
{
    const struct pt_json *from = pt_json_member(object, "from");
    const struct pt_json *path = pt_json_member(object, "path");
    if (!from || !path)
        return pt_refuse(err, object->place, "an output needs \"%s\": %s", from ? "path" : "from",
                         pt_param_find(pt_output_params, from ? "path" : "from")->help);
    output->from.place = from->place;
    if (!pt_read_text(from, "from", &output->from.reference, err) ||
        !pt_preset_wire(&output->job->preset->graph, &output->from, err) ||
        !pt_read_text(path, "path", &output->path, err) ||
        !(output->path = pt_pattern_parse(output->job->arena, output->path, err)))
        return pt_locate(err, path->place);
    return choose_writer(output, object, path, err);
}

static bool read_options(struct pt_output *output, const struct pt_json *object,
                         struct pt_error *err)
{
    const struct pt_writer *writer = output->writer;
    assert(writer);
    const char *turned_off[MAX_WRITER_KEYS + 1] = {0};
    int count = 0;
    for (const struct pt_writer *const *other = pt_writers; *other && count < MAX_WRITER_KEYS;
         other++)
        if ((*other)->takes == writer->takes && (*other)->key &&
            !is_on(pt_json_member(object, (*other)->key)))
            turned_off[count++] = (*other)->key;
    if (!(output->state = pt_alloc(output->job->arena, 1, writer->state_size, err)))
        return false;
    const struct pt_fields tables[] = {
        {pt_output_params, output},
        {writer->takes == PT_VALUE_IMAGE ? pt_encoding_params : NULL, &output->encoding},
        {writer->params, output->state},
        {0},
    };
    struct pt_input from = output->from, *inputs = NULL;
    const char *pattern = output->path;
    struct pt_reader reader = {output->job->arena, err, &output->given, .inputs = &inputs};
    if (!pt_read_object(&reader, object, "this output", tables, turned_off))
        return false;
    output->from = from;
    output->path = pattern;
    return writer->takes != PT_VALUE_IMAGE ||
           pt_encoding_complete(&output->encoding, pattern, output->given, err) ||
           pt_locate(err, pt_output_place(output, &output->path));
}

static bool choose_frames(struct pt_output *output, struct pt_error *err)
{
    int frames = output->job->preset->settings.frames;
    bool picked = pt_given_find(output->given, &output->frame);
    bool numbered = pt_pattern_has(output->path, "{frame}");
    if (output->writer->gathers && (picked || numbered))
        return pt_refuse(err,
                         pt_output_place(output, picked ? (void *)&output->frame : &output->path),
                         "%s holds all the frames in one file; leave out %s", output->writer->name,
                         picked ? "\"frame\"" : "{frame}");
    if (output->frame >= frames)
        return pt_refuse(err, pt_output_place(output, &output->frame),
                         "there is no frame %d; they run from 0 to %d", output->frame, frames - 1);
    if (output->frame < 0)
        output->frame = frames - 1;
    output->every_frame = !picked && (numbered || output->writer->gathers);
    return true;
}

bool pt_output_read(struct pt_job *job, const struct pt_json *object, struct pt_output *output,
                    struct pt_error *err)
{
    *output = (struct pt_output){.job = job, .place = object->place};
    if (!find_writer(output, object, err) || !read_options(output, object, err) ||
        !choose_frames(output, err) || !pt_output_claim(output, output->path, err))
        return false;
    pt_graph_want(&output->from);
    return !output->writer->plan || output->writer->plan(output, err) ||
           pt_locate(err, output->place);
}

bool pt_output_check(struct pt_output *output, struct pt_error *err)
{
    int frames = output->job->preset->settings.frames;
    if (frames > 1 && output->from.node->varies && !output->every_frame &&
        !pt_given_find(output->given, &output->frame))
        return pt_refuse(
            err, pt_output_place(output, &output->path),
            "all %d frames would be written to \"%s\"; put {frame} in the path, or pick "
            "one with \"frame\"",
            frames, output->path);
    return !output->writer->check || output->writer->check(output, err) ||
           pt_locate(err, output->place);
}

bool pt_output_claim(struct pt_output *output, const char *pattern, struct pt_error *err)
{
    struct pt_job *job = output->job;
    bool many = output->every_frame && pt_pattern_has(pattern, "{frame}");
    int count = many ? job->preset->settings.frames : 1;
    if (job->claim_count + count > PT_MAX_FILES)
        return pt_refuse(err, output->place, "the outputs come to more than the limit of %d files",
                         PT_MAX_FILES);
    if (!PT_RESERVE(job->arena, job->claims, job->claim_count + count, err))
        return false;
    for (int i = 0; i < count; i++) {
        const char *path = pt_job_path(job->arena, job, pattern, many ? i : output->frame, 0, err);
        if (!path)
            return false;
        job->claims[job->claim_count++] =
            (struct pt_claim){path, output, strcmp(pattern, output->path) != 0};
    }
    return true;
}

bool pt_output_admit_image(const struct pt_output *output, const struct pt_image *image, int frame,
                           struct pt_error *err)
{
    const struct pt_graph *graph = &output->job->preset->graph;
    bool tiled = false;
    for (const struct pt_image *tile = image; tile->next_tile; tile = tile->next_tile)
        tiled |= tile->atlas == tile->next_tile->atlas;
    if (tiled && !pt_pattern_has(output->path, "{udim}") &&
        !(image->tiled && pt_pattern_has(output->path, "{atlas}")))
        return pt_refuse(err, pt_output_place(output, &output->path),
                         "\"%s\" has several UDIM tiles; put {udim} in the path",
                         output->from.reference);
    if (image->kind == PT_IMAGE_MOTION && frame == output->frame &&
        output->encoding.motion_scale == 0)
        pt_say(graph->monitor, PT_NOTE, output->place,
               "the motion scale of \"%s\" is %g image widths a frame", output->path,
               pt_motion_scale(&output->encoding, image, &graph->clock));
    return true;
}

struct pt_staged *pt_output_open(const struct pt_output *output, const char *pattern, int frame,
                                 int udim, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const char *path = pt_job_path(&scratch, output->job, pattern, frame, udim, err);
    struct pt_staged *file = path ? pt_stage_open(output->job->stage, path, err) : NULL;
    if (file)
        file->implied = strcmp(pattern, output->path) != 0;
    pt_arena_clear(&scratch);
    return file;
}
