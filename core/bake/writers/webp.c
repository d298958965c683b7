/* All frames as one animated WebP. Workers compress them, and they are kept until the last. */
#include "formats/webp/webp.h"
#include "bake/job.h"
#include "bake/queue.h"

struct webp_frames {
    struct pt_webp *frames;
};

static bool compress(struct pt_frame *frame, struct pt_error *err)
{
    frame->result = PT_NEW(frame->arena, struct pt_webp, 1, err);
    return frame->result && pt_webp_encode(frame->arena, &frame->packing.pixels,
                                           frame->output->encoding.quality, frame->result, err);
}

static bool keep(struct pt_frame *frame, struct pt_error *err)
{
    struct webp_frames *kept = frame->output->state;
    struct pt_arena *arena = frame->output->job->preset->graph.gpu_arena;
    struct pt_webp *webp = frame->result;
    if (!PT_RESERVE(arena, kept->frames, frame->number + 1, err) ||
        !(webp->bytes = pt_copy(arena, webp->bytes, webp->size, 1, err)))
        return false;
    kept->frames[frame->number] = *webp;
    return true;
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    static const struct pt_frame_handler handler = {.work = compress, .done = keep};
    if (value->image.next_tile)
        return pt_refuse(err, output->from.place, "UDIM tiles cannot be written as an animation");
    return pt_queue_submit(output, &value->image, frame, &handler, err);
}

static bool finish(struct pt_output *output, struct pt_error *err)
{
    const struct pt_settings *settings = &output->job->preset->settings;
    const struct webp_frames *kept = output->state;
    struct pt_staged *file = pt_output_open(output, output->path, 0, 0, err);
    return file && pt_stage_close(file,
                                  pt_webp_write(file->stream, kept->frames, settings->frames,
                                                settings->fps, err),
                                  err);
}

const struct pt_writer pt_webp_writer = {
    .name = "webp",
    .summary = "all frames as one animated WebP",
    .description = "A small preview for web pages and chats. It is chosen when there are several "
                   "frames, and neither {frame} nor \"frame\" is given.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".webp"),
    .gathers = true,
    .state_size = sizeof(struct webp_frames),
    .write = write_frame,
    .finish = finish,
};
