#include "formats/png/png.h"

#include "formats/image_size.h"
#include "formats/png/chunk.h"
#include "formats/png/deflate.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

/* Two bits stand for at most 258 bytes. */
enum { BEST_DEFLATE_RATIO = 1032 };

struct png_reader {
    const struct pt_file *file;
    size_t offset;
    struct pt_error *err;
};

static void read_bytes(png_structp png, png_bytep to, size_t size)
{
    struct png_reader *reader = png_get_io_ptr(png);
    if (size > reader->file->size - reader->offset) {
        pt_error_set(reader->err, PT_BAD_INPUT, pt_at(reader->file->path, 0, 0),
                     "the PNG is cut off after %zu bytes; copy or export it again",
                     reader->file->size);
        png_longjmp(png, 1);
    }
    memcpy(to, reader->file->data + reader->offset, size);
    reader->offset += size;
}

static void on_error(png_structp png, png_const_charp message)
{
    struct png_reader *reader = png_get_error_ptr(png);
    struct pt_place place = pt_at(reader->file->path, 0, 0);
    if (strcasestr(message, "memory"))
        pt_error_set(reader->err, PT_FAILED, place, "out of memory while reading the PNG");
    else
        pt_error_set(reader->err, PT_BAD_INPUT, place,
                     "the PNG is damaged (%s); copy or export it again", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

static bool decode(struct pt_arena *arena, png_structp png, png_infop info,
                   struct png_reader *reader, struct pt_pixels *out)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, reader, read_bytes);
    /* Our own limit has the better message. */
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Skips all but the chunks that hold pixels. A damaged tRNS must not just be dropped. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_read_info(png, info);
    out->width = (int)png_get_image_width(png, info);
    out->height = (int)png_get_image_height(png, info);
    size_t least_bytes = png_get_rowbytes(png, info) * out->height / BEST_DEFLATE_RATIO;
    if (!pt_image_size_check(out, reader->file->path, reader->err) ||
        !pt_image_data_check(out, reader->file, least_bytes, reader->err))
        return false;

    png_set_expand(png);
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        png_set_swap(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    out->channels = png_get_channels(png, info);
    out->bits = png_get_bit_depth(png, info);
    size_t row_bytes = pt_pixels_row_bytes(out);
    out->data = pt_alloc(arena, out->height, row_bytes, reader->err);
    if (!out->data)
        return false;
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < out->height; y++)
            png_read_row(png, (png_bytep)out->data + y * row_bytes, NULL);
    png_read_end(png, NULL);
    return true;
}

bool pt_png_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                 struct pt_error *err)
{
    *out = (struct pt_pixels){0};
    struct png_reader reader = {.file = file, .err = err};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    bool ok = info ? decode(arena, png, info, &reader, out)
                   : pt_fail(err, PT_FAILED, "out of memory while starting libpng");
    png_destroy_read_struct(&png, &info, NULL);
    return ok;
}

/* Not through libpng, whose filters are scalar and whose one zlib stream cannot be shared out. */
static bool write_png(FILE *stream, const struct pt_pixels *pixels, bool srgb,
                      enum pt_png_effort effort, struct pt_pool *pool, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_png_data data;
    bool ok = pt_png_deflate(&scratch, pixels, effort, pool, &data, err) &&
              pt_png_write_header(stream, pixels, srgb, err) &&
              pt_png_write_data(stream, &data, NULL, err) &&
              pt_png_write_chunk(stream, "IEND", NULL, NULL, 0, err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_png_write(FILE *stream, const struct pt_pixels *pixels, bool srgb, struct pt_pool *pool,
                  struct pt_error *err)
{
    return write_png(stream, pixels, srgb, PT_PNG_SMALL, pool, err);
}

static bool encodes_as(const struct pt_file *file, const struct pt_pixels *pixels, bool srgb,
                       enum pt_png_effort effort)
{
    struct pt_error ignored;
    char *again = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&again, &size);
    bool same = stream && write_png(stream, pixels, srgb, effort, NULL, &ignored);
    same = stream && !fclose(stream) && same && again && size == file->size &&
           !memcmp(again, file->data, size);
    free(again);
    return same;
}

bool pt_png_is_ours(const struct pt_file *file)
{
    enum { SECOND_CHUNK = 37, SRGB_CHUNK_BYTES = 13 };
    const bool srgb = pt_file_has(file, SECOND_CHUNK, "sRGB");
    struct pt_arena scratch = {0};
    struct pt_error ignored;
    struct pt_pixels pixels;
    const bool ours = pt_file_has(file, SECOND_CHUNK + srgb * SRGB_CHUNK_BYTES, "IDAT\x78\x01") &&
                      pt_png_read(&scratch, file, &pixels, &ignored) &&
                      (encodes_as(file, &pixels, srgb, PT_PNG_SMALL) ||
                       encodes_as(file, &pixels, srgb, PT_PNG_RELEASE_1));
    pt_arena_clear(&scratch);
    return ours;
}
