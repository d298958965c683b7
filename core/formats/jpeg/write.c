#include "formats/jpeg/jpeg.h"

#ifdef PT_HAVE_JPEG

#include <setjmp.h>
#include <string.h>

#include <jpeglib.h>

struct jpeg_writer {
    struct jpeg_compress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
    struct pt_error *err;
};

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_writer *writer = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    pt_fail(writer->err, PT_FAILED, "cannot write the JPEG: %s", message);
    longjmp(writer->escape, 1);
}

static void write_image(struct jpeg_compress_struct *jpeg, FILE *stream,
                        const struct pt_pixels *pixels, int quality)
{
    const size_t colors = pixels->channels < 3 ? 1 : 3;
    jpeg_create_compress(jpeg);
    jpeg_stdio_dest(jpeg, stream);
    jpeg->image_width = pixels->width;
    jpeg->image_height = pixels->height;
    jpeg->input_components = (int)colors;
    jpeg->in_color_space = colors == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, quality, TRUE);
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(jpeg, TRUE);
    JSAMPARRAY row =
        jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, pixels->width * colors, 1);
    const uint8_t *from = pixels->data;
    for (int y = 0; y < pixels->height; y++) {
        for (int x = 0; x < pixels->width; x++, from += pixels->channels)
            memcpy(row[0] + x * colors, from, colors);
        jpeg_write_scanlines(jpeg, row, 1);
    }
    jpeg_finish_compress(jpeg);
}

static bool write_or_escape(struct jpeg_writer *writer, FILE *stream,
                            const struct pt_pixels *pixels, int quality)
{
    if (setjmp(writer->escape))
        return false;
    write_image(&writer->jpeg, stream, pixels, quality);
    return true;
}

bool pt_jpeg_available(struct pt_error *err)
{
    (void)err;
    return true;
}

bool pt_jpeg_write(FILE *stream, const struct pt_pixels *pixels, int quality, struct pt_error *err)
{
    struct jpeg_writer writer = {.err = err};
    writer.jpeg.client_data = &writer;
    writer.jpeg.err = jpeg_std_error(&writer.errors);
    writer.errors.error_exit = on_error;
    const bool ok = write_or_escape(&writer, stream, pixels, quality);
    jpeg_destroy_compress(&writer.jpeg);
    return ok;
}

#else

bool pt_jpeg_available(struct pt_error *err)
{
    return pt_fail(
        err, PT_BAD_INPUT,
        "this build cannot write JPEG; install libjpeg-dev and build again, or write a PNG");
}

bool pt_jpeg_write(FILE *stream, const struct pt_pixels *pixels, int quality, struct pt_error *err)
{
    (void)stream, (void)pixels, (void)quality;
    return pt_jpeg_available(err);
}

#endif
