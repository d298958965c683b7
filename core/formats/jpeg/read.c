#include "formats/jpeg/jpeg.h"

#ifdef PT_HAVE_JPEG

#include "formats/exif.h"
#include "formats/image_size.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

enum { EXIF_MARKER = JPEG_APP0 + 1 };

/* Encoders write about ten. Each costs a pass over the image, however few bytes it has. */
enum { MAX_SCANS = 100 };

struct jpeg_reader {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    const struct pt_file *file;
    struct pt_error *err;
};

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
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

static void on_progress(j_common_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
    if (reader->jpeg.input_scan_number <= MAX_SCANS)
        return;
    pt_error_set(reader->err, PT_BAD_INPUT, pt_at(reader->file->path, 0, 0),
                 "the JPEG has more scans than the limit of %d; export it again", MAX_SCANS);
    longjmp(reader->escape, 1);
}

/* Huffman codes take at least a bit for each block. Arithmetic coding, which is rare, can take less
 * of a blank image, so small images are let off. */
static size_t least_bytes(const struct jpeg_decompress_struct *jpeg)
{
    const size_t free_blocks = 1 << 16;
    size_t blocks = 0;
    for (int i = 0; i < jpeg->num_components; i++)
        blocks += (size_t)jpeg->comp_info[i].width_in_blocks * jpeg->comp_info[i].height_in_blocks;
    return blocks > free_blocks ? blocks / 8 : 0;
}

static int find_orientation(jpeg_saved_marker_ptr marker)
{
    int orientation = 0;
    for (; marker && !orientation; marker = marker->next)
        orientation = pt_exif_orientation(marker->data, marker->data_length);
    return orientation;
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

static bool read_image(struct pt_arena *arena, struct jpeg_reader *reader, struct pt_pixels *out)
{
    struct jpeg_decompress_struct *jpeg = &reader->jpeg;
    jpeg_create_decompress(jpeg);
    reader->progress.progress_monitor = on_progress;
    jpeg->progress = &reader->progress;
    jpeg_mem_src(jpeg, (const unsigned char *)reader->file->data, reader->file->size);
    jpeg_save_markers(jpeg, EXIF_MARKER, 0xffff);
    jpeg_read_header(jpeg, TRUE);
    int orientation = find_orientation(jpeg->marker_list);
    *out = (struct pt_pixels){
        .width = (int)jpeg->image_width,
        .height = (int)jpeg->image_height,
        .channels = jpeg->out_color_space == JCS_GRAYSCALE ? 1 : 3,
        .bits = 8,
    };
    if (!pt_image_size_check(out, reader->file->path, reader->err) ||
        !pt_image_data_check(out, reader->file, least_bytes(jpeg), reader->err))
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
        memcpy((char *)out->data + y * pt_pixels_row_bytes(out), row[0], pt_pixels_row_bytes(out));
    }
    jpeg_finish_decompress(jpeg);
    return pt_pixels_orient(arena, out, orientation, reader->err);
}

static bool read_or_escape(struct pt_arena *arena, struct jpeg_reader *reader,
                           struct pt_pixels *out)
{
    if (setjmp(reader->escape))
        return false;
    return read_image(arena, reader, out);
}

bool pt_jpeg_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    *out = (struct pt_decoded){0};
    struct jpeg_reader reader = {.file = file, .err = err};
    reader.jpeg.client_data = &reader;
    reader.jpeg.err = jpeg_std_error(&reader.errors);
    reader.errors.error_exit = on_error;
    reader.errors.emit_message = on_message;
    bool ok = read_or_escape(arena, &reader, &out->pixels);
    jpeg_destroy_decompress(&reader.jpeg);
    return ok;
}

#else

bool pt_jpeg_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    (void)arena;
    (void)out;
    return pt_image_needs(file, "JPEG", "libjpeg-dev", err);
}

#endif
