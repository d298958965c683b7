/* An image file for each frame, atlas and UDIM tile. */
#include "bake/job.h"
#include "bake/path.h"
#include "bake/queue.h"

static bool write_file(struct pt_frame *frame, struct pt_error *err)
{
    const struct pt_output *output = frame->output;
    struct pt_pool *pool = output->job->preset->graph.pool;
    const char *pattern =
        pt_pattern_for_atlas(frame->arena, output->path, frame->atlas, frame->tiled, err);
    struct pt_staged *file =
        pattern ? pt_output_open(output, pattern, frame->number, frame->udim, err) : NULL;
    return file &&
           pt_stage_close(
               file, pt_packing_write(file->stream, &output->encoding, &frame->packing, pool, err),
               err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    static const struct pt_frame_handler handler = {.work = write_file};
    const struct pt_image *image = &value->image;
    if (!pt_output_admit_image(output, image, frame, err))
        return false;
    for (; image; image = image->next_tile)
        if (!pt_queue_submit(output, image, frame, &handler, err))
            return false;
    return true;
}

const struct pt_writer pt_image_writer = {
    .name = "image",
    .summary = "a PNG, EXR, TGA, JPEG or WebP file for each frame",
    .description =
        "A PNG holds colour as sRGB and data as it is, both clamped to 0..1. An EXR holds "
        "colour as linear light, and clamps nothing. The others hold what a PNG of 8 bits would, "
        "and a JPEG shows colour over black.",
    .takes = PT_VALUE_IMAGE,
    .extensions = PT_CHOICES(".png", ".exr", ".tga", ".jpg", ".jpeg", ".webp"),
    .write = write_frame,
};
