/* Writes an animated PNG as its frames come. Each frame is whole and replaces the one before, so
 * frames are compressed apart, on any thread, with pt_png_deflate. */
#ifndef PT_FORMATS_PNG_APNG_H
#define PT_FORMATS_PNG_APNG_H

#include "formats/png/deflate.h"

#include <stdio.h>

/* The caller fills in the first part and leaves the rest zero. It owns nothing, and belongs to one
 * thread at a time. */
struct pt_apng {
    FILE *stream;
    struct pt_pixels shape; /* of every frame; the data is not looked at */
    bool srgb;
    int frames; /* at least 1 */
    double fps; /* above 0; stored as a near fraction of 16-bit numbers */
    bool loop;  /* play for ever, and not just once */

    int appended;
    uint32_t sequence;
};

bool pt_apng_begin(struct pt_apng *apng, struct pt_error *err);

/* Call it for each frame in order. Viewers that know no animation show the first. */
bool pt_apng_append(struct pt_apng *apng, const struct pt_png_data *frame, struct pt_error *err);

/* After the last frame. The stream stays open. */
bool pt_apng_end(struct pt_apng *apng, struct pt_error *err);

#endif
