/* WebP files, through libwebp if the build found it. */
#ifndef PT_FORMATS_WEBP_WEBP_H
#define PT_FORMATS_WEBP_WEBP_H

#include "formats/decoded.h"

#include <stdio.h>

/* Gives 8-bit RGB or RGBA; of an animation, the first frame. */
pt_decoder pt_webp_read;

/* If not, the error is PT_BAD_INPUT without a place, and names the package to install. */
bool pt_webp_available(struct pt_error *err);

/* One picture, as a whole file. */
struct pt_webp {
    const uint8_t *bytes;
    size_t size;
};

/* Takes pixels of 8 bits, on any thread. A quality of 100 is lossless. */
bool pt_webp_encode(struct pt_arena *arena, const struct pt_pixels *pixels, int quality,
                    struct pt_webp *out, struct pt_error *err);

/* Several frames become an animation that plays for ever. */
bool pt_webp_write(FILE *stream, const struct pt_webp *frames, int count, double fps,
                   struct pt_error *err);

#endif
