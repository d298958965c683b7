#include "formats/jpeg.h"

#ifdef PT_HAVE_JPEG

#include "formats/image_size.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

enum { EXIF_MARKER = JPEG_APP0 + 1, ORIENTATION_TAG = 0x112, UPRIGHT = 1 };

struct reader {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
    const struct pt_file *file;
    struct pt_error *err;
};

static void on_error(j_common_ptr jpeg)
{
    struct reader *reader = jpeg->client_data;
    struct pt_place place = pt_at(reader->file->path, 0, 0);
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    int code = jpeg->err->msg_code;
    if (code == JERR_OUT_OF_MEMORY)
        pt_error_set(reader->err, PT_FAILED, place, "out of memory while reading the JPEG");
    else if (code == JWRN_JPEG_EOF || code == JERR_INPUT_EMPTY)
        pt_error_set(reader->err, PT_BAD_INPUT, place,
                     "the JPEG is cut off after %zu bytes; copy or export it again",
                     reader->file->size);
    else
        pt_error_set(reader->err, PT_BAD_INPUT, place,
                     "the JPEG is damaged or of a rare kind (%s); export it again, or as PNG",
                     message);
    longjmp(reader->escape, 1);
}

/* libjpeg only warns of missing or damaged data, and makes up the pixels. The warnings let through
 * here are oddities of cameras' files that leave the picture whole. */
static void on_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
        on_error(jpeg);
}

/* A number in a TIFF structure, whose first byte tells the byte order; 0 beyond its end. */
static uint32_t tiff_number(const uint8_t *tiff, size_t size, uint64_t offset, int bytes)
{
    uint32_t value = 0;
    for (int i = 0; i < bytes && offset + bytes <= size; i++)
        value = value << 8 | tiff[offset + (tiff[0] == 'M' ? i : bytes - 1 - i)];
    return value;
}

/* From 1 to 8, as in Exif 2.3 (CIPA DC-008). */
static int exif_orientation(jpeg_saved_marker_ptr marker)
{
    for (; marker; marker = marker->next) {
        if (marker->data_length < 6 || memcmp(marker->data, "Exif\0", 6) != 0)
            continue;
        const uint8_t *tiff = marker->data + 6;
        size_t size = marker->data_length - 6;
        uint64_t directory = tiff_number(tiff, size, 4, 4);
        uint32_t entries = tiff_number(tiff, size, directory, 2);
        for (uint32_t i = 0; i < entries; i++) {
            uint64_t entry = directory + 2 + 12 * i;
            uint32_t value = tiff_number(tiff, size, entry + 8, 2);
            if (tiff_number(tiff, size, entry, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
                return (int)value;
        }
    }
    return UPRIGHT;
}

/* In place. Adobe's files store 255 for no ink, and others 0. */
static void cmyk_to_rgb(uint8_t *row, size_t width, bool adobe)
{
    int invert = adobe ? 0 : 255;
    for (size_t x = 0; x < width; x++) {
        int white = row[4 * x + 3] ^ invert;
        for (int channel = 0; channel < 3; channel++)
            row[3 * x + channel] = (uint8_t)(((row[4 * x + channel] ^ invert) * white + 127) / 255);
    }
}

static bool is_transposed(int orientation)
{
    return orientation >= 5;
}

/* Puts the file's row `y` where it belongs in the upright image. */
static void place_row(const struct pt_pixels *out, const uint8_t *row, int y, int orientation)
{
    bool transposed = is_transposed(orientation);
    bool from_right = orientation % 4 >= 2;
    bool from_bottom = (orientation - 1) % 4 >= 2;
    ptrdiff_t pixel = out->channels, line = (ptrdiff_t)pt_pixels_row_bytes(out);
    ptrdiff_t across = from_right ? -pixel : pixel, down = from_bottom ? -line : line;
    ptrdiff_t at = (from_right ? line - pixel : 0) + (from_bottom ? (out->height - 1) * line : 0) +
                   y * (transposed ? across : down);
    ptrdiff_t step = transposed ? down : across;
    uint8_t *data = out->data;
    if (step == pixel && !transposed) {
        memcpy(data + at, row, line);
        return;
    }
    for (int x = 0; x < (transposed ? out->height : out->width); x++)
        memcpy(data + at + x * step, row + x * pixel, pixel);
}

static bool read_image(struct pt_arena *arena, struct reader *reader, struct pt_pixels *out)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, (const unsigned char *)reader->file->data, reader->file->size);
    jpeg_save_markers(jpeg, EXIF_MARKER, 0xffff);
    jpeg_read_header(jpeg, TRUE);
    int orientation = exif_orientation(jpeg->marker_list);
    *out = (struct pt_pixels){
        .width = (int)(is_transposed(orientation) ? jpeg->image_height : jpeg->image_width),
        .height = (int)(is_transposed(orientation) ? jpeg->image_width : jpeg->image_height),
        .channels = jpeg->out_color_space == JCS_GRAYSCALE ? 1 : 3,
        .bits = 8,
    };
    if (!pt_image_size_check(out, reader->file->path, reader->err))
        return false;
    if (jpeg->out_color_space == JCS_UNKNOWN)
        return pt_refuse(reader->err, pt_at(reader->file->path, 0, 0),
                         "the JPEG has %d channels; export it as grey or RGB",
                         jpeg->num_components);
    out->data = pt_alloc(arena, out->height, pt_pixels_row_bytes(out), reader->err);
    if (!out->data)
        return false;

    jpeg_start_decompress(jpeg);
    JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                             jpeg->output_width * jpeg->output_components, 1);
    for (int y = 0; y < (int)jpeg->output_height; y++) {
        jpeg_read_scanlines(jpeg, row, 1);
        if (jpeg->out_color_space == JCS_CMYK)
            cmyk_to_rgb(row[0], jpeg->output_width, jpeg->saw_Adobe_marker);
        place_row(out, row[0], y, orientation);
    }
    jpeg_finish_decompress(jpeg);
    return true;
}

static bool read_or_escape(struct pt_arena *arena, struct reader *reader, struct pt_pixels *out)
{
    if (setjmp(reader->escape))
        return false;
    return read_image(arena, reader, out);
}

bool pt_jpeg_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                  struct pt_error *err)
{
    struct reader reader = {.file = file, .err = err};
    reader.jpeg.client_data = &reader;
    reader.jpeg.err = jpeg_std_error(&reader.errors);
    reader.errors.error_exit = on_error;
    reader.errors.emit_message = on_message;
    bool ok = read_or_escape(arena, &reader, out);
    jpeg_destroy_decompress(&reader.jpeg);
    return ok;
}

#else

bool pt_jpeg_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                  struct pt_error *err)
{
    (void)arena;
    (void)out;
    return pt_refuse(err, pt_at(file->path, 0, 0),
                     "this build cannot read JPEG; install libjpeg-dev and build again, or convert "
                     "the image to PNG");
}

#endif
