#include "formats/webp/webp.h"

#ifdef PT_HAVE_WEBP

#include <errno.h>
#include <math.h>
#include <string.h>
#include <webp/encode.h>
#include <webp/mux.h>

bool pt_webp_available(struct pt_error *err)
{
    (void)err;
    return true;
}

static void fill_picture(const struct pt_pixels *pixels, const WebPPicture *picture)
{
    const int channels = pixels->channels, step = channels > 2;
    const uint8_t *from = pixels->data;
    for (size_t y = 0; y < (size_t)pixels->height; y++)
        for (int x = 0; x < pixels->width; x++, from += channels)
            picture->argb[y * picture->argb_stride + x] =
                (channels % 2 ? 255U : from[channels - 1]) << 24 | from[0] << 16 | from[step] << 8 |
                from[step + step];
}

bool pt_webp_encode(struct pt_arena *arena, const struct pt_pixels *pixels, int quality,
                    struct pt_webp *out, struct pt_error *err)
{
    if (pixels->width > WEBP_MAX_DIMENSION || pixels->height > WEBP_MAX_DIMENSION)
        return pt_fail(err, PT_BAD_INPUT,
                       "the image is %d x %d, but a side of a WebP may be at most %d",
                       pixels->width, pixels->height, WEBP_MAX_DIMENSION);
    WebPConfig config;
    WebPPicture picture;
    WebPMemoryWriter memory;
    if (!WebPConfigInit(&config) || !WebPPictureInit(&picture))
        return pt_fail(err, PT_FAILED, "libwebp is not the version that proctex was built with");
    WebPMemoryWriterInit(&memory);
    config.lossless = quality == 100;
    config.quality =
        config.lossless ? config.quality : (float)quality; /* without loss, it is the effort */
    config.exact = 1; /* filtering reaches the colour under clear texels */
    picture.use_argb = 1;
    picture.width = pixels->width;
    picture.height = pixels->height;
    picture.writer = WebPMemoryWrite;
    picture.custom_ptr = &memory;
    bool ok = WebPPictureAlloc(&picture);
    if (ok)
        fill_picture(pixels, &picture);
    ok = ((ok && WebPEncode(&config, &picture)) ||
          pt_fail(err, PT_FAILED, "libwebp cannot encode the image (its error %d)",
                  picture.error_code)) &&
         (out->bytes = pt_copy(arena, memory.mem, memory.size, 1, err));
    out->size = memory.size;
    WebPMemoryWriterClear(&memory);
    WebPPictureFree(&picture);
    return ok;
}

/* Durations are whole milliseconds, so they differ a little in order to add up. */
static bool assemble(const struct pt_webp *frames, int count, double fps, WebPData *whole)
{
    const double longest = (1 << 24) - 2, duration = fmin(fmax(1000 / fps, 1), longest);
    WebPMux *mux = WebPMuxNew();
    bool ok =
        mux && WebPMuxSetAnimationParams(mux, &(WebPMuxAnimParams){.loop_count = 0}) == WEBP_MUX_OK;
    for (int i = 0; ok && i < count; i++) {
        const WebPMuxFrameInfo frame = {
            .bitstream = {.bytes = frames[i].bytes, .size = frames[i].size},
            .duration = (int)(round((i + 1) * duration) - round(i * duration)),
            .id = WEBP_CHUNK_ANMF,
            .blend_method = WEBP_MUX_NO_BLEND};
        ok = WebPMuxPushFrame(mux, &frame, 0) == WEBP_MUX_OK;
    }
    ok = ok && WebPMuxAssemble(mux, whole) == WEBP_MUX_OK;
    WebPMuxDelete(mux);
    return ok;
}

static bool put(FILE *stream, const uint8_t *bytes, size_t size, struct pt_error *err)
{
    return fwrite(bytes, 1, size, stream) == size ||
           pt_fail(err, PT_FAILED, "cannot write the WebP: %s", strerror(errno));
}

bool pt_webp_write(FILE *stream, const struct pt_webp *frames, int count, double fps,
                   struct pt_error *err)
{
    if (count == 1)
        return put(stream, frames->bytes, frames->size, err);
    WebPData whole = {0};
    const bool ok = assemble(frames, count, fps, &whole)
                        ? put(stream, whole.bytes, whole.size, err)
                        : pt_fail(err, PT_FAILED, "the frames are too large for one WebP");
    WebPDataClear(&whole);
    return ok;
}

#else

bool pt_webp_available(struct pt_error *err)
{
    return pt_fail(
        err, PT_BAD_INPUT,
        "this build cannot write WebP; install libwebp-dev and build again, or write a PNG");
}

bool pt_webp_encode(struct pt_arena *arena, const struct pt_pixels *pixels, int quality,
                    struct pt_webp *out, struct pt_error *err)
{
    (void)arena, (void)pixels, (void)quality, (void)out;
    return pt_webp_available(err);
}

bool pt_webp_write(FILE *stream, const struct pt_webp *frames, int count, double fps,
                   struct pt_error *err)
{
    (void)stream, (void)frames, (void)count, (void)fps;
    return pt_webp_available(err);
}

#endif
