/* A small picture, or a grid of small frames, for a page. */
#ifndef PT_REPORT_THUMBNAIL_H
#define PT_REPORT_THUMBNAIL_H

#include "base/memory.h"
#include "base/vector.h"
#include "formats/pixels.h"
#include "gpu/pass.h"

struct pt_thumbnail {
    int cell[2], columns, frames;
    struct pt_pixels pixels; /* RGBA of 8 bits, as a screen shows it, with straight alpha */
};

/* For frames of this size, whose longer side becomes at most `side`. */
bool pt_thumbnail_create(struct pt_arena *arena, int width, int height, int frames, int side,
                         struct pt_thumbnail *thumbnail, struct pt_error *err);

/* Flags, for how an image's numbers stand. */
enum { PT_IN_LINEAR_LIGHT = 1, PT_PREMULTIPLIED = 2 };

/* Shrinks an area of an image into a frame's cell. */
void pt_thumbnail_fill(const struct pt_thumbnail *thumbnail, int frame,
                       const struct pt_pixels *image, struct pt_rect area, unsigned how);

/* A data URL: WebP if the build has that, else PNG. A picture that is clear all over is shown
 * without its alpha, which is then likely to be data. */
char *pt_thumbnail_url(struct pt_arena *arena, const struct pt_thumbnail *thumbnail,
                       struct pt_error *err);

/* One texel of an image of any form, as RGBA from 0 to 1. */
struct pt_vec4 pt_pixels_texel(const struct pt_pixels *image, int x, int y);

#endif
