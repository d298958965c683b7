#include "formats/bitmaps/read.h"

enum {
    TGA_MAPPED = 1,
    TGA_TYPE = 2,
    TGA_WIDTH = 12,
    TGA_HEIGHT = 14,
    TGA_BITS = 16,
    TGA_FLAGS = 17,
    TGA_HEADER = 18
};

bool pt_is_tga(const struct pt_file *file)
{
    const uint32_t type = pt_file_number(file, TGA_TYPE, 1) & ~8U,
                   bits = pt_file_number(file, TGA_BITS, 1);
    return file->size > TGA_HEADER && type >= 1 && type <= 3 &&
           pt_file_number(file, TGA_MAPPED, 1) == (type == 1) &&
           pt_file_number(file, TGA_WIDTH, 2) && pt_file_number(file, TGA_HEIGHT, 2) &&
           (bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32));
}

#ifdef PT_HAVE_STB

#include "base/vector.h"
#include "formats/image_size.h"

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

/* stb makes up what a file lacks, and says nothing. So it reads through this, which notices. */
struct stb_source {
    const struct pt_file *file;
    size_t at;
    const char *buffer; /* stb's own, which it fills ahead of need */
    bool overrun;
};

static int read_bytes(void *user, char *to, int size)
{
    struct stb_source *source = user;
    const size_t count = PT_MIN((size_t)size, source->file->size - source->at);
    source->buffer = source->buffer ? source->buffer : to;
    memcpy(to, source->file->data + source->at, count);
    source->at += count;
    if (count == (size_t)size || (count && to == source->buffer))
        return (int)count;
    source->overrun = true;
    memset(to + count, 0xff,
           size - count); /* long runs, where zeros would be empty ones without end */
    return size;
}

static void skip_bytes(void *user, int count)
{
    struct stb_source *source = user;
    source->at = PT_MIN(source->at + PT_MAX(count, 0), source->file->size);
}

static int is_at_end(void *user)
{
    const struct stb_source *source = user;
    return source->at == source->file->size;
}

static bool load(struct pt_arena *arena, const struct pt_file *file, const char *format, int bits,
                 struct pt_decoded *out, struct pt_error *err)
{
    enum { MOST_PIXELS_A_BYTE = 64 };
    static const stbi_io_callbacks callbacks = {
        .read = read_bytes, .skip = skip_bytes, .eof = is_at_end};
    *out = (struct pt_decoded){.pixels.bits = bits};
    struct pt_pixels *pixels = &out->pixels;
    if (!stbi_info_from_memory((const stbi_uc *)file->data, (int)file->size, &pixels->width,
                               &pixels->height, &pixels->channels))
        return pt_image_damaged(file, format, "its header cannot be read", err);
    pixels->height = (int)PT_MIN(labs(pixels->height), INT32_MAX); /* a BMP's may be negative */
    if (!pt_image_size_check(pixels, file->path, err) ||
        !pt_image_data_check(pixels, file,
                             (size_t)pixels->width * pixels->height / MOST_PIXELS_A_BYTE, err))
        return false;
    struct stb_source source = {.file = file};
    void *data = bits == 32
                     ? (void *)stbi_loadf_from_callbacks(&callbacks, &source, &pixels->width,
                                                         &pixels->height, &pixels->channels, 0)
                     : stbi_load_from_callbacks(&callbacks, &source, &pixels->width,
                                                &pixels->height, &pixels->channels, 0);
    const bool ok = data && !source.overrun
                        ? pt_pixels_allocate(arena, file, pixels, err)
                        : pt_image_damaged(file, format,
                                           source.overrun ? "it ends before its last row"
                                                          : stbi_failure_reason(),
                                           err);
    if (ok && data)
        memcpy(pixels->data, data, pt_decoded_size(out));
    stbi_image_free(data);
    return ok;
}

static void fill_unused_alpha(const struct pt_pixels *pixels)
{
    uint8_t *bytes = pixels->data;
    const size_t size = pt_pixels_row_bytes(pixels) * pixels->height;
    for (size_t i = 3; i < size; i += 4)
        if (bytes[i])
            return;
    for (size_t i = 3; i < size; i += 4)
        bytes[i] = UINT8_MAX;
}

/* stb leaves out what the header and the footer say of alpha, and of rows that run from the right.
 */
static bool decode_tga(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                       struct pt_error *err)
{
    enum {
        ALPHA_BITS = 15,
        FROM_RIGHT = 16,
        MIRRORED = 2,
        FOOTER = 26,
        ALPHA_TYPE = 494,
        PREMULTIPLIED = 4
    };
    if (!load(arena, file, "TGA", 8, out, err))
        return false;
    const uint32_t flags = pt_file_number(file, TGA_FLAGS, 1);
    const size_t extension =
        file->size > FOOTER && pt_file_has(file, file->size - FOOTER + 8, "TRUEVISION-XFILE")
            ? pt_file_number(file, file->size - FOOTER, 4)
            : 0;
    if (out->pixels.channels == 4 && !(flags & ALPHA_BITS))
        fill_unused_alpha(&out->pixels);
    if (extension && pt_file_number(file, extension + ALPHA_TYPE, 1) == PREMULTIPLIED)
        pt_pixels_straighten(&out->pixels);
    return pt_pixels_orient(arena, &out->pixels, flags & FROM_RIGHT ? MIRRORED : 0, err);
}

static bool decode_bmp(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                       struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file plain = *file;
    const bool ok = pt_bmp_expand(&scratch, &plain, err) && load(arena, &plain, "BMP", 8, out, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool decode_hdr(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                       struct pt_error *err)
{
    if (!load(arena, file, "Radiance HDR", 32, out, err))
        return false;
    const char *gamma = strstr(file->data, "\nGAMMA="), *end = strstr(file->data, "\n\n");
    const double value = gamma && end && gamma < end ? strtod(gamma + strlen("\nGAMMA="), NULL) : 1;
    if (value > 0 && fabs(value - 1) > 0.01)
        out->remark = "has a gamma in its header, but is taken as linear light; if it looks washed "
                      "out, export it as linear";
    return true;
}

#define THROUGH_STB(decoder, format) pt_decode_apart(arena, "stb_image", decoder, file, out, err)
#else
#define THROUGH_STB(decoder, format) \
    ((void)arena, (void)out, pt_image_needs(file, format, "libstb-dev", err))
#endif

bool pt_tga_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err)
{
    return THROUGH_STB(decode_tga, "TGA");
}

bool pt_bmp_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err)
{
    return THROUGH_STB(decode_bmp, "BMP");
}

bool pt_hdr_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err)
{
    return THROUGH_STB(decode_hdr, "Radiance HDR");
}
