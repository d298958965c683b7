/* All frames as one animated PNG. Workers compress them, and they are appended in order. */
#include "formats/png/apng.h"
#include "bake/job.h"
#include "bake/queue.h"

struct animation {
    struct pt_staged *file;
    struct pt_apng apng;
};

static bool compress(struct pt_frame *frame, struct pt_error *err)
{
    frame->result = PT_NEW(frame->arena, struct pt_png_data, 1, err);
    return frame->result && pt_png_deflate(frame->arena, &frame->packing.pixels, PT_PNG_SMALL, NULL,
                                           frame->result, err);
}

static bool append(struct pt_frame *frame, struct pt_error *err)
{
    const struct pt_output *output = frame->output;
    const struct pt_settings *settings = &output->job->preset->settings;
    struct animation *animation = output->state;
    bool ok = true;
    if (frame->number == 0) {
        if (!(animation->file = pt_output_open(output, output->path, 0, 0, err)))
            return false;
        animation->apng =
            (struct pt_apng){animation->file->stream, frame->packing.pixels, frame->packing.srgb,
                             settings->frames,        settings->fps,         .loop = true};
        ok = pt_apng_begin(&animation->apng, err);
    }
    ok = ok && pt_apng_append(&animation->apng, frame->result, err);
    if (ok && frame->number < settings->frames - 1)
        return true;
    return pt_stage_close(animation->file, ok && pt_apng_end(&animation->apng, err), err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    static const struct pt_frame_handler handler = {compress, append};
    if (value->image.next_tile)
        return pt_refuse(err, output->from.place, "UDIM tiles cannot be written as an animation");
    return pt_queue_submit(output, &value->image, frame, &handler, err);
}

const struct pt_writer pt_apng_writer = {
    .name = "apng",
    .summary = "all frames as one animated PNG",
    .description = "A preview that any web browser plays, over and over.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".apng"),
    .gathers = true,
    .state_size = sizeof(struct animation),
    .write = write_frame,
};
