#include "formats/png/filter.h"

#include "base/vector.h"

#include <string.h>

/* Rows are worked in whole blocks, because at -O2 GCC vectorises only loops that leave no
 * remainder. A block of zeros before each row stands for the pixels left of the image. */
enum { BLOCK = 16 };

static inline uint8_t distance(uint8_t a, uint8_t b)
{
    uint8_t high = PT_MAX(a, b), low = PT_MIN(a, b);
    return high - low;
}

/* Paeth, "Image File Compression Made Easy" (Graphics Gems II, 1991): the neighbour nearest to
 * left + above - corner. This form needs no more than 8 bits, so a vector holds twice as many.
 * The corner can win only if it lies between the other two. */
static inline uint8_t paeth(uint8_t left, uint8_t above, uint8_t corner)
{
    uint8_t to_left = distance(above, corner), to_above = distance(left, corner);
    uint8_t outside = (left >= corner) == (above >= corner) ? 255 : 0;
    uint8_t to_corner = distance(to_left, to_above) | outside;
    uint8_t nearer = to_left <= to_above ? left : above;
    uint8_t to_nearer = PT_MIN(to_left, to_above);
    return to_nearer <= to_corner ? nearer : corner;
}

static void subtract_paeth(uint8_t *restrict to, const uint8_t *restrict row,
                           const uint8_t *restrict above, size_t size, int pixel_bytes)
{
    const uint8_t *left = row - pixel_bytes, *corner = above - pixel_bytes;
    for (size_t block = 0; block < size; block += BLOCK)
        for (size_t i = 0; i < BLOCK; i++)
            to[block + i] =
                row[block + i] - paeth(left[block + i], above[block + i], corner[block + i]);
}

static void swap_pairs(uint16_t *row, size_t count)
{
    for (size_t block = 0; block < count; block += BLOCK / 2)
        for (size_t i = 0; i < BLOCK / 2; i++)
            row[block + i] = (uint16_t)(row[block + i] << 8 | row[block + i] >> 8);
}

/* Copies a row in the file's byte order. */
static void load_row(void *to, const struct pt_pixels *pixels, int y)
{
    size_t size = pt_pixels_row_bytes(pixels);
    memcpy(to, (const uint8_t *)pixels->data + y * size, size);
    if (pixels->bits == 16 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        swap_pairs(to, size / 2);
}

/* Whole blocks for `size` bytes, and one to spare. */
static size_t padded(size_t size)
{
    return (size / BLOCK + 2) * BLOCK;
}

size_t pt_png_filter_room(const struct pt_pixels *shape, int count)
{
    size_t size = pt_pixels_row_bytes(shape);
    return padded(count * (size + 1)) + 2 * padded(size);
}

void pt_png_filter_rows(const struct pt_pixels *pixels, int first, int count,
                        enum pt_png_filter filter, uint8_t *room)
{
    size_t size = pt_pixels_row_bytes(pixels);
    uint8_t *pair = room + padded(count * (size + 1));
    uint8_t *rows[2] = {pair + BLOCK, pair + padded(size) + BLOCK};
    memset(pair, 0, 2 * padded(size));
    if (first > 0)
        load_row(rows[1], pixels, first - 1);
    for (int y = 0; y < count; y++) {
        uint8_t *to = room + y * (size + 1), *row = rows[y % 2], *above = rows[1 - y % 2];
        load_row(row, pixels, first + y);
        *to++ = filter;
        if (filter == PT_PNG_PAETH)
            subtract_paeth(to, row, above, size, pixels->channels * pixels->bits / 8);
        else
            memcpy(to, row, size);
    }
}
