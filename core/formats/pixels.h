/* An image in memory, as files hold it. */
#ifndef PT_FORMATS_PIXELS_H
#define PT_FORMATS_PIXELS_H

#include <stddef.h>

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

#endif
