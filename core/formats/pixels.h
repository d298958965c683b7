/* An image in memory, as files hold it. */
#ifndef PT_FORMATS_PIXELS_H
#define PT_FORMATS_PIXELS_H

#include <stddef.h>
#include <stdint.h>

/* Rows run from the top, without padding. */
struct pt_pixels {
    int width, height;
    int channels; /* 1 grey, 2 grey and alpha, 3 RGB, 4 RGBA */
    int bits; /* to a channel: 8 or 16, unsigned and in the machine's byte order, or 32, float */
    void *data;
};

static inline size_t pt_pixels_row_bytes(const struct pt_pixels *pixels)
{
    return (size_t)pixels->width * pixels->channels * (pixels->bits / 8);
}

/* A number of 8 or 16 bits, by its index among all of them. */
static inline uint32_t pt_pixels_get(const struct pt_pixels *pixels, size_t index)
{
    return pixels->bits == 8 ? ((const uint8_t *)pixels->data)[index]
                             : ((const uint16_t *)pixels->data)[index];
}

static inline void pt_pixels_set(const struct pt_pixels *pixels, size_t index, uint32_t value)
{
    if (pixels->bits == 8)
        ((uint8_t *)pixels->data)[index] = (uint8_t)value;
    else
        ((uint16_t *)pixels->data)[index] = (uint16_t)value;
}

#endif
