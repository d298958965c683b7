#include "bake/texture_output.h"

#include "bake/compress.h"
#include "bake/job.h"

/* Higher ones take many times as long for a few percent. */
enum { ZSTD_LEVEL = 9 };

bool pt_texture_output_begin(const struct pt_output *output, struct pt_arena *arena,
                             const struct pt_packing *first, struct pt_texture_file *texture,
                             struct pt_error *err)
{
    const struct pt_encoding *encoding = &output->encoding;
    texture->shape = first->pixels;
    texture->compression = encoding->compression;
    texture->srgb =
        first->srgb && encoding->compression != PT_BC4 && encoding->compression != PT_BC5;
    texture->premultiplied = first->premultiplied;
    texture->zstd = encoding->zstd ? ZSTD_LEVEL : 0;
    texture->dx10 = encoding->dx10_given ? encoding->dx10 : texture->srgb && texture->compression;
    texture->surfaces =
        pt_alloc(arena, (size_t)PT_MAX(texture->layers, 1) * texture->faces * texture->levels,
                 sizeof(void *), err);
    return texture->surfaces != NULL;
}

bool pt_texture_output_set(const struct pt_output *output, struct pt_arena *arena,
                           struct pt_texture_file *texture, int surface,
                           const struct pt_pixels *pixels, struct pt_error *err)
{
    texture->surfaces[surface] = pixels->data;
    if (!texture->compression)
        return true;
    texture->surfaces[surface] =
        pt_compress(&output->job->preset->graph, arena, pixels, texture->compression, err);
    pt_free(pixels->data);
    return texture->surfaces[surface] != NULL;
}

bool pt_texture_output_write(const struct pt_output *output, const struct pt_texture_file *texture,
                             const char *pattern, int frame, int udim, struct pt_error *err)
{
    const struct pt_graph *graph = &output->job->preset->graph;
    if (texture->compression && (texture->shape.width % 4 || texture->shape.height % 4) &&
        frame == output->frame * !output->writer->gathers)
        pt_say(graph->monitor, PT_NOTE, output->place,
               "\"%s\" is %d x %d; Direct3D and WebGL take a compressed texture only if both are "
               "multiples of 4",
               output->path, texture->shape.width, texture->shape.height);
    struct pt_staged *file = pt_output_open(output, pattern, frame, udim, err);
    return file &&
           pt_stage_close(
               file, output->encoding.container->write(file->stream, texture, graph->pool, err),
               err);
}

void pt_warn_of_lost_channels(const struct pt_output *output, const struct pt_image *image)
{
    const enum pt_compression compression = output->encoding.compression;
    const bool alpha = pt_image_has_alpha(image), colored = image->channels > 2;
    const char *loss =
        output->encoding.type == PT_FILE_JPEG && alpha ? "a JPEG has no alpha"
        : compression == PT_BC4 && image->channels > 1 ? "bc4 holds only red"
        : compression == PT_BC5 && (alpha || (colored && image->kind == PT_IMAGE_LIGHT))
            ? "bc5 holds only red and green"
        : compression == PT_BC6H && alpha ? "bc6h has no alpha"
                                          : NULL;
    const struct pt_monitor *monitor = output->job->preset->graph.monitor;
    if (loss)
        pt_say(monitor, PT_WARNING, output->place,
               "\"%s\" is written without some of its channels, since %s", output->path, loss);
    if (compression == PT_BC1 && alpha)
        pt_say(monitor, PT_NOTE, output->place,
               "in bc1 a texel is clear or solid; bc3 and bc7 keep the alpha between");
}
