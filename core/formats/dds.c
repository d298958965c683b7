#include "formats/dds.h"

#include "base/memory.h"
#include "base/vector.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The header's 32-bit words, and their flags. */
enum { MAGIC, SIZE, FLAGS, HEIGHT, WIDTH, PITCH, DEPTH, LEVELS };
enum { FORMAT_SIZE = 19, FORMAT_FLAGS, FOUR_CC, BIT_COUNT, MASKS, CAPS = 27, CAPS_2, WORDS = 32 };
enum { HAS_BASICS = 0x100f, HAS_LEVELS = 0x20000 };
enum { ALPHA = 0x1, BY_FOUR_CC = 0x4, RGB = 0x40, LUMINANCE = 0x20000 };
enum { COMPLEX = 0x8, TEXTURE = 0x1000, MIPMAP = 0x400000, WHOLE_CUBE = 0xfe00 };
enum { R16F = 111, A16B16G16R16F = 113 };

struct layout {
    uint32_t flags, four_cc, bytes, masks[4];
};

static const struct layout *layout_of(const struct pt_pixels *pixels)
{
    /* RGB gets an opaque alpha, since A8R8G8B8 is the layout that most readers take. */
    static const struct layout bytes[3] = {
        {LUMINANCE, 0, 1, {0xff}},
        {LUMINANCE | ALPHA, 0, 2, {0xff, 0, 0, 0xff00}},
        {RGB | ALPHA, 0, 4, {0xff0000, 0xff00, 0xff, 0xff000000}},
    };
    static const struct layout halves[2] = {{BY_FOUR_CC, R16F, 2, {0}},
                                            {BY_FOUR_CC, A16B16G16R16F, 8, {0}}};
    return pixels->bits == 8 ? &bytes[PT_MIN(pixels->channels - 1, 2)]
                             : &halves[pixels->channels > 1];
}

static bool put(FILE *stream, const void *data, size_t size, struct pt_error *err)
{
    return fwrite(data, 1, size, stream) == size || pt_fail(err, PT_FAILED, "cannot write a DDS");
}

bool pt_dds_write_header(FILE *stream, const struct pt_pixels *shape, int levels, bool cube,
                         struct pt_error *err)
{
    const struct layout *layout = layout_of(shape);
    uint32_t words[WORDS] = {
        [MAGIC] = 'D' | 'D' << 8 | 'S' << 16 | ' ' << 24,
        [SIZE] = 4 * (WORDS - 1),
        [FLAGS] = HAS_BASICS | (levels > 1 ? HAS_LEVELS : 0),
        [HEIGHT] = shape->height,
        [WIDTH] = shape->width,
        [PITCH] = shape->width * layout->bytes,
        [LEVELS] = levels,
        [FORMAT_SIZE] = 4 * (CAPS - FORMAT_SIZE),
        [FORMAT_FLAGS] = layout->flags,
        [FOUR_CC] = layout->four_cc,
        [BIT_COUNT] = layout->four_cc ? 0 : 8 * layout->bytes,
        [CAPS] = TEXTURE | (levels > 1 ? COMPLEX | MIPMAP : 0) | (cube ? COMPLEX : 0),
        [CAPS_2] = cube ? WHOLE_CUBE : 0,
    };
    memcpy(words + MASKS, layout->masks, sizeof layout->masks);
    uint8_t bytes[sizeof words];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(words[i / 4] >> 8 * (i % 4));
    return put(stream, bytes, sizeof bytes, err);
}

/* Rounds to the nearest, and ties to even. */
static uint16_t to_half(float value)
{
    float size = fminf(fabsf(value), 65504);
    uint16_t sign = signbit(value) ? 0x8000 : 0;
    if (size < 0x1p-14F)
        return sign | (uint16_t)lrintf(size * 0x1p24F);
    uint32_t bits;
    memcpy(&bits, &size, sizeof bits);
    bits -= (127 - 15) << 23;
    return sign | (uint16_t)((bits + 0xfff + (bits >> 13 & 1)) >> 13);
}

static void pack_halves(uint8_t *to, const float *from, int width, int channels)
{
    for (int x = 0; x < width; x++, from += channels) {
        float texel[4] = {from[0], from[channels > 2], from[channels > 2 ? 2 : 0],
                          channels % 2 ? 1 : from[channels - 1]};
        for (int i = 0; i < (channels > 1 ? 4 : 1); i++) {
            uint16_t half = to_half(texel[i]);
            *to++ = (uint8_t)half;
            *to++ = (uint8_t)(half >> 8);
        }
    }
}

static void pack_bgra(uint8_t *to, const uint8_t *from, int width, int channels)
{
    for (int x = 0; x < width; x++, from += channels, to += 4)
        memcpy(to, (uint8_t[]){from[2], from[1], from[0], channels == 4 ? from[3] : 255}, 4);
}

bool pt_dds_write_surface(FILE *stream, const struct pt_pixels *pixels, struct pt_error *err)
{
    size_t row_bytes = pt_pixels_row_bytes(pixels);
    if (pixels->bits == 8 && pixels->channels <= 2)
        return put(stream, pixels->data, row_bytes * pixels->height, err);
    struct pt_arena scratch = {0};
    size_t pitch = (size_t)pixels->width * layout_of(pixels)->bytes;
    uint8_t *packed = pt_alloc(&scratch, pitch, 1, err);
    bool ok = packed;
    for (int y = 0; ok && y < pixels->height; y++) {
        const void *row = (const char *)pixels->data + y * row_bytes;
        if (pixels->bits == 8)
            pack_bgra(packed, row, pixels->width, pixels->channels);
        else
            pack_halves(packed, row, pixels->width, pixels->channels);
        ok = put(stream, packed, pitch, err);
    }
    pt_arena_clear(&scratch);
    return ok;
}
