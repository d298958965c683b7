#include "formats/tiff.h"

#ifdef PT_HAVE_TIFF

#include "base/half.h"
#include "base/limits.h"
#include "base/vector.h"

#include <tiffio.h>

struct tiff_reader {
    const struct pt_file *file;
    toff_t at;
    TIFF *tiff;
    uint16_t bits, samples, format, photometric, planar, colors;
    uint32_t piece_width, piece_height; /* of a tile or a strip */
};

/* The library's handlers are global, and have no place for a caller's data. */
static _Thread_local char complaint[160];

PT_PRINTF(2, 0) static void on_error(const char *module, const char *format, va_list arguments)
{
    (void)module;
    if (!*complaint)
        vsnprintf(complaint, sizeof complaint, format, arguments);
}

static bool damaged(const struct tiff_reader *reader, struct pt_error *err)
{
    return pt_image_damaged(reader->file, "TIFF",
                            *complaint ? complaint : "it ends before its last row", err);
}

static tmsize_t read_bytes(thandle_t handle, void *to, tmsize_t size)
{
    struct tiff_reader *reader = handle;
    const size_t at = PT_MIN(reader->at, reader->file->size),
                 count = PT_MIN((size_t)size, reader->file->size - at);
    memcpy(to, reader->file->data + at, count);
    reader->at += count;
    return (tmsize_t)count;
}

static toff_t size_of(thandle_t handle)
{
    return ((struct tiff_reader *)handle)->file->size;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence)
{
    struct tiff_reader *reader = handle;
    return reader->at = offset + (whence == SEEK_CUR   ? reader->at
                                  : whence == SEEK_END ? size_of(handle)
                                                       : 0);
}

static int leave_open(thandle_t handle)
{
    (void)handle;
    return 0;
}

static bool read_layout(struct tiff_reader *reader, struct pt_pixels *shape, struct pt_error *err)
{
    TIFF *tiff = reader->tiff;
    uint32_t width = 0, height = 0;
    uint16_t compression = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &height);
    TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &reader->photometric);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &reader->bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &reader->samples);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &reader->format);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &reader->planar);
    if (reader->photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG &&
        TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
        reader->photometric = PHOTOMETRIC_RGB;
    reader->piece_width = width;
    TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &reader->piece_width);
    TIFFGetFieldDefaulted(tiff, TIFFIsTiled(tiff) ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                          &reader->piece_height);
    const int photometric = reader->photometric, bits = reader->bits;
    const bool floats = reader->format == SAMPLEFORMAT_IEEEFP;
    reader->colors = photometric == PHOTOMETRIC_RGB         ? 3
                     : photometric == PHOTOMETRIC_SEPARATED ? 4
                                                            : 1;
    const struct pt_place place = pt_at(reader->file->path, 0, 0);
    if ((photometric > PHOTOMETRIC_PALETTE && photometric != PHOTOMETRIC_SEPARATED) ||
        reader->samples < reader->colors ||
        (floats && photometric != PHOTOMETRIC_RGB && photometric != PHOTOMETRIC_MINISBLACK))
        return pt_refuse(err, place,
                         "the TIFF has a rare colour space, such as Lab or YCbCr (number %d); "
                         "export it as RGB or grey",
                         photometric);
    if (floats ? bits != 16 && bits != 32 && bits != 64
               : reader->format != SAMPLEFORMAT_UINT || bits > 32)
        return pt_refuse(err, place,
                         "the TIFF holds %s numbers of %d bits; export it with unsigned numbers of "
                         "8 or 16 bits, or floats of 32",
                         reader->format == SAMPLEFORMAT_INT ? "signed" : "rare", bits);
    *shape = (struct pt_pixels){.width = (int)PT_MIN(width, INT32_MAX),
                                .height = (int)PT_MIN(height, INT32_MAX),
                                .channels = reader->colors + (reader->samples > reader->colors),
                                .bits = floats     ? 32
                                        : bits > 8 ? 16
                                                   : 8};
    return true;
}

/* libtiff has put whole bytes in the machine's order. Other widths are packed, the highest bit
 * first. */
static uint64_t sample_at(const uint8_t *row, size_t index, size_t bits)
{
    uint64_t value = 0;
    for (size_t i = 0; bits % 8 == 0 && i < bits / 8; i++)
        value |= (uint64_t)row[index * bits / 8 + i] << 8 * i;
    for (size_t at = index * bits; bits % 8 && at < (index + 1) * bits; at++)
        value = value << 1 | (row[at / 8] >> (7 - at % 8) & 1);
    return value;
}

static void store(const struct tiff_reader *reader, const struct pt_pixels *to, size_t at,
                  uint64_t sample)
{
    const union {
        uint64_t bits;
        float single;
        double wide;
    } number = {.bits = sample};
    if (to->bits == 32) {
        ((float *)to->data)[at] = reader->bits == 16   ? pt_half_value((uint16_t)sample)
                                  : reader->bits == 32 ? number.single
                                                       : (float)number.wide;
        return;
    }
    const uint64_t full = (1ULL << reader->bits) - 1;
    pt_pixels_set(to, at,
                  reader->bits == to->bits ? sample
                                           : (sample * ((1U << to->bits) - 1) + full / 2) / full);
}

/* A piece holds one channel, or else all of them. */
static void place_piece(const struct tiff_reader *reader, const uint8_t *piece, size_t left,
                        size_t top, size_t plane, const struct pt_pixels *to)
{
    const bool planar = reader->planar == PLANARCONFIG_SEPARATE;
    const size_t stored = planar ? 1 : reader->samples, taken = planar ? 1 : to->channels;
    const size_t stride = (reader->piece_width * stored * reader->bits + 7) / 8;
    const size_t width = PT_MIN(reader->piece_width, to->width - left),
                 height = PT_MIN(reader->piece_height, to->height - top);
    for (size_t y = 0; y < height; y++) {
        const size_t start = ((top + y) * to->width + left) * to->channels + plane;
        if (stored == (size_t)to->channels && reader->bits == to->bits) {
            memcpy((char *)to->data + start * to->bits / 8, piece + y * stride,
                   width * stored * to->bits / 8);
            continue;
        }
        for (size_t x = 0; x < width; x++)
            for (size_t c = 0; c < taken; c++)
                store(reader, to, start + x * to->channels + c,
                      sample_at(piece + y * stride, x * stored + c, reader->bits));
    }
}

static bool read_pieces(struct pt_arena *arena, const struct tiff_reader *reader,
                        const struct pt_pixels *to, struct pt_error *err)
{
    TIFF *tiff = reader->tiff;
    const bool tiled = TIFFIsTiled(tiff);
    const tmsize_t size = tiled ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    if (size <= 0 || !reader->piece_width || !reader->piece_height ||
        (size_t)size > PT_MAX_FILE_BYTES)
        return pt_image_damaged(reader->file, "TIFF", "its tiles or strips have no sensible size",
                                err);
    uint8_t *piece = pt_alloc(arena, size, 1, err);
    for (int plane = 0;
         piece && plane < (reader->planar == PLANARCONFIG_SEPARATE ? to->channels : 1); plane++)
        for (size_t top = 0; top < (size_t)to->height; top += reader->piece_height)
            for (size_t left = 0; left < (size_t)to->width; left += reader->piece_width) {
                if ((tiled ? TIFFReadTile(tiff, piece, left, top, 0, plane)
                           : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), piece,
                                                  size)) <= 0)
                    return damaged(reader, err);
                place_piece(reader, piece, left, top, plane, to);
            }
    pt_free(piece);
    return piece != NULL;
}

/* Of a palette, of inks, or of grey in which 0 is white. */
static bool find_colors(struct pt_arena *arena, const struct tiff_reader *reader,
                        struct pt_pixels *pixels, struct pt_error *err)
{
    const struct pt_pixels old = *pixels;
    const uint32_t colors = reader->photometric == PHOTOMETRIC_MINISWHITE ? 1 : 3,
                   alpha = old.channels > reader->colors;
    const uint64_t full = (1U << old.bits) - 1, entries = (1ULL << reader->bits) - 1;
    const uint16_t *palette[3] = {0};
    if (reader->photometric == PHOTOMETRIC_PALETTE &&
        (reader->bits > 16 ||
         !TIFFGetField(reader->tiff, TIFFTAG_COLORMAP, &palette[0], &palette[1], &palette[2])))
        return pt_image_damaged(reader->file, "TIFF", "it lacks its palette", err);
    pixels->channels = (int)(colors + alpha);
    if (!pt_pixels_allocate(arena, reader->file, pixels, err))
        return false;
    for (size_t i = 0; i < (size_t)old.width * old.height; i++) {
        const size_t from = i * old.channels, to = i * pixels->channels;
        const uint64_t white = reader->colors == 4 ? full - pt_pixels_get(&old, from + 3) : full;
        for (size_t c = 0; c < colors; c++)
            pt_pixels_set(
                pixels, to + c,
                palette[c]
                    ? (uint32_t)
                              palette[c][(pt_pixels_get(&old, from) * entries + full / 2) / full] >>
                          (16 - old.bits)
                    : ((full - pt_pixels_get(&old, from + c)) * white + full / 2) / full);
        if (alpha)
            pt_pixels_set(pixels, to + colors, pt_pixels_get(&old, from + reader->colors));
    }
    pt_free(old.data);
    return true;
}

static bool read_page(struct pt_arena *arena, struct tiff_reader *reader, struct pt_decoded *out,
                      struct pt_error *err)
{
    struct pt_pixels *pixels = &out->pixels;
    if (!read_layout(reader, pixels, err) ||
        !pt_pixels_allocate(arena, reader->file, pixels, err) ||
        !read_pieces(arena, reader, pixels, err) ||
        (reader->photometric != PHOTOMETRIC_MINISBLACK && reader->photometric != PHOTOMETRIC_RGB &&
         !find_colors(arena, reader, pixels, err)))
        return false;
    uint16_t orientation = 0, extra_count = 0, *extras = NULL;
    TIFFGetField(reader->tiff, TIFFTAG_ORIENTATION, &orientation);
    const bool associated =
        TIFFGetField(reader->tiff, TIFFTAG_EXTRASAMPLES, &extra_count, &extras) && extra_count &&
        *extras == EXTRASAMPLE_ASSOCALPHA;
    out->premultiplied = associated && pixels->bits == 32;
    if (associated && pixels->bits != 32)
        pt_pixels_straighten(pixels);
    uint32_t next_width = 0; /* a smaller one is a mip level or a thumbnail */
    out->several = TIFFReadDirectory(reader->tiff) &&
                   TIFFGetField(reader->tiff, TIFFTAG_IMAGEWIDTH, &next_width) &&
                   next_width >= (uint32_t)pixels->width;
    return pt_pixels_orient(arena, pixels, orientation, err);
}

static bool decode(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                   struct pt_error *err)
{
    struct tiff_reader reader = {.file = file};
    *out = (struct pt_decoded){0};
    *complaint = 0;
    TIFFSetErrorHandler(on_error);
    TIFFSetWarningHandler(NULL);
    reader.tiff = TIFFClientOpen("file", "rm", &reader, read_bytes, read_bytes, seek, leave_open,
                                 size_of, NULL, NULL);
    if (!reader.tiff)
        return damaged(&reader, err);
    *complaint = 0;
    const bool ok = read_page(arena, &reader, out, err);
    TIFFClose(reader.tiff);
    return ok;
}

bool pt_tiff_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    return pt_decode_apart(arena, "libtiff", decode, file, out, err);
}

#else

bool pt_tiff_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    (void)arena, (void)out;
    return pt_image_needs(file, "TIFF", "libtiff-dev", err);
}

#endif
