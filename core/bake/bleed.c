/* Rosenfeld and Pfaltz's two sweeps for the city-block distance, carrying colours along. Plain
 * copies, unlike averages, leave runs that compress to almost nothing. */
#include "bake/bleed.h"

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

enum { FAR = UINT16_MAX - 1 }; /* beyond any distance in an image */

struct bleed_sweep {
    char *data;
    uint16_t *distances;
    size_t pixel_bytes, color_bytes;
};

static inline void take_if_nearer(struct bleed_sweep s, ptrdiff_t at, ptrdiff_t neighbour)
{
    if (s.distances[neighbour] + 1 < s.distances[at]) {
        s.distances[at] = s.distances[neighbour] + 1;
        memcpy(s.data + at * s.pixel_bytes, s.data + neighbour * s.pixel_bytes, s.color_bytes);
    }
}

static inline __attribute__((always_inline)) void spread(struct bleed_sweep s, int width,
                                                         int height)
{
    static const char zeros[sizeof(float)];
    ptrdiff_t count = (ptrdiff_t)width * height;
    for (ptrdiff_t at = 0; at < count; at++) {
        const char *alpha = s.data + at * s.pixel_bytes + s.color_bytes;
        s.distances[at] = memcmp(alpha, zeros, s.pixel_bytes - s.color_bytes) ? 0 : FAR;
    }
    for (ptrdiff_t way = 1; way >= -1; way -= 2) {
        ptrdiff_t at = way > 0 ? 0 : count - 1;
        for (int row = 0; row < height; row++) {
            for (int column = 0; column < width; column++, at += way) {
                if (row)
                    take_if_nearer(s, at, at - way * width);
                if (column)
                    take_if_nearer(s, at, at - way);
            }
        }
    }
}

bool pt_bleed(struct pt_pixels *pixels, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    uint16_t *distances = PT_NEW(&scratch, uint16_t, (size_t)pixels->width * pixels->height, err);
    if (!distances)
        return false;
    size_t channel = pixels->bits / 8, pixel = channel * pixels->channels;
    /* The usual case gets a copy of the loops in which the sizes are constants. */
    if (pixels->bits == 8 && pixels->channels == 4)
        spread((struct bleed_sweep){pixels->data, distances, 4, 3}, pixels->width, pixels->height);
    else
        spread((struct bleed_sweep){pixels->data, distances, pixel, pixel - channel}, pixels->width,
               pixels->height);
    pt_arena_clear(&scratch);
    return true;
}
