#include "formats/webp.h"

#ifdef PT_HAVE_WEBP

#include "formats/image_size.h"

#include <webp/decode.h>

static bool damaged(const struct pt_file *file, struct pt_error *err)
{
    return pt_refuse(err, pt_at(file->path, 0, 0),
                     "the WebP image is cut off or damaged; copy or export it again");
}

bool pt_webp_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                  struct pt_error *err)
{
    const uint8_t *bytes = (const uint8_t *)file->data;
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config) ||
        WebPGetFeatures(bytes, file->size, &config.input) != VP8_STATUS_OK)
        return damaged(file, err);
    if (config.input.has_animation)
        return pt_refuse(err, pt_at(file->path, 0, 0),
                         "this is an animated WebP image; export one of its frames");
    *out = (struct pt_pixels){.width = config.input.width,
                              .height = config.input.height,
                              .channels = config.input.has_alpha ? 4 : 3,
                              .bits = 8};
    if (!pt_image_size_check(out, file->path, err) ||
        !(out->data = pt_alloc(arena, out->height, pt_pixels_row_bytes(out), err)))
        return false;
    config.output.colorspace = config.input.has_alpha ? MODE_RGBA : MODE_RGB;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){.rgba = out->data,
                                            .stride = (int)pt_pixels_row_bytes(out),
                                            .size = out->height * pt_pixels_row_bytes(out)};
    const VP8StatusCode status = WebPDecode(bytes, file->size, &config);
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        return pt_fail(err, PT_FAILED, "out of memory while reading \"%s\"", file->path);
    return status == VP8_STATUS_OK || damaged(file, err);
}

#else

bool pt_webp_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                  struct pt_error *err)
{
    (void)arena, (void)out;
    return pt_refuse(err, pt_at(file->path, 0, 0),
                     "this build cannot read WebP; install libwebp-dev and build again, or convert "
                     "the image to PNG");
}

#endif
