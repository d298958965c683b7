/* Filters and compresses an image into the zlib stream that a PNG holds. */
#ifndef PT_FORMATS_PNG_DEFLATE_H
#define PT_FORMATS_PNG_DEFLATE_H

#include "base/pool.h"
#include "formats/pixels.h"

#include <stdint.h>

struct pt_png_strip {
    uint8_t *bytes;
    size_t size;
};

/* One zlib stream, in pieces to be written in order. */
struct pt_png_data {
    struct pt_png_strip *strips;
    size_t count;
};

/* The second gives the very bytes of release 1, by which its files are recognised. */
enum pt_png_effort { PT_PNG_SMALL, PT_PNG_RELEASE_1 };

/* Takes pixels of 8 or 16 bits. The result lives in `arena`, and does not depend on the pool, which
 * may be NULL. */
bool pt_png_deflate(struct pt_arena *arena, const struct pt_pixels *pixels,
                    enum pt_png_effort effort, struct pt_pool *pool, struct pt_png_data *out,
                    struct pt_error *err);

/* Four bytes in PNG's order, the highest first. */
static inline void pt_png_store(uint8_t *to, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        to[i] = (uint8_t)(value >> (24 - 8 * i));
}

#endif
