#include "formats/webp/webp.h"

#ifdef PT_HAVE_WEBP

#include "formats/exif.h"

#include <webp/demux.h>

static bool damaged(const struct pt_file *file, struct pt_error *err)
{
    return pt_refuse(err, pt_at(file->path, 0, 0),
                     "the WebP image is cut off or damaged; copy or export it again");
}

/* An animation's frame may cover only a part of the canvas, which starts clear. */
static bool read_frame(struct pt_arena *arena, const struct pt_file *file, const WebPDemuxer *parts,
                       const WebPIterator *frame, struct pt_pixels *out, struct pt_error *err)
{
    *out = (struct pt_pixels){.width = (int)WebPDemuxGetI(parts, WEBP_FF_CANVAS_WIDTH),
                              .height = (int)WebPDemuxGetI(parts, WEBP_FF_CANVAS_HEIGHT),
                              .bits = 8};
    const bool alpha =
        frame->has_alpha || frame->width != out->width || frame->height != out->height;
    out->channels = alpha ? 4 : 3;
    WebPDecoderConfig config;
    if (!pt_pixels_allocate(arena, file, out, err))
        return false;
    if (!WebPInitDecoderConfig(&config))
        return damaged(file, err);
    const size_t stride = pt_pixels_row_bytes(out),
                 start = frame->y_offset * stride + (size_t)frame->x_offset * out->channels;
    config.output.colorspace = alpha ? MODE_RGBA : MODE_RGB;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){.rgba = (uint8_t *)out->data + start,
                                            .stride = (int)stride,
                                            .size = out->height * stride - start};
    const VP8StatusCode status = WebPDecode(frame->fragment.bytes, frame->fragment.size, &config);
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        return pt_fail(err, PT_FAILED, "out of memory while reading \"%s\"", file->path);
    return status == VP8_STATUS_OK || damaged(file, err);
}

bool pt_webp_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    WebPDemuxer *parts =
        WebPDemux(&(WebPData){.bytes = (const uint8_t *)file->data, .size = file->size});
    WebPIterator frame;
    WebPChunkIterator exif;
    bool ok = (parts && WebPDemuxGetFrame(parts, 1, &frame)) || damaged(file, err);
    if (ok) {
        *out = (struct pt_decoded){.several = frame.num_frames > 1};
        ok = read_frame(arena, file, parts, &frame, &out->pixels, err);
    }
    if (ok && WebPDemuxGetChunk(parts, "EXIF", 1, &exif))
        ok = pt_pixels_orient(arena, &out->pixels,
                              pt_exif_orientation(exif.chunk.bytes, exif.chunk.size), err);
    WebPDemuxDelete(parts);
    return ok;
}

#else

bool pt_webp_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    (void)arena, (void)out;
    return pt_image_needs(file, "WebP", "libwebp-dev", err);
}

#endif
