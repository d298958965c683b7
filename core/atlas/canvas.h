/* A baker's values for one tile, and their way to an image that survives filtering. */
#ifndef PT_ATLAS_CANVAS_H
#define PT_ATLAS_CANVAS_H

#include "atlas/raster.h"
#include "graph/node.h"

struct pt_canvas {
    int width, height, channels;
    bool wraps;
    float *planes[4];  /* one to a channel, numbered as the raster's texels */
    uint8_t *coverage; /* as the raster's */
};

/* Zeros, in 1 to 4 channels. It outlives the raster. */
bool pt_canvas_make(struct pt_arena *arena, const struct pt_raster *raster, int channels,
                    struct pt_canvas *canvas, struct pt_error *err);

void pt_canvas_free(struct pt_canvas *canvas);

/* Gives the covered texels that `holes` marks the values of the covered ones around them. A chart
 * that is all hole stays as it is. */
bool pt_canvas_fill(struct pt_canvas *canvas, const bool *holes, struct pt_pool *pool,
                    struct pt_error *err);

/* Undoes a raster's `scale`: each square of texels becomes the mean of those that are covered. */
bool pt_canvas_shrink(struct pt_arena *arena, struct pt_canvas *canvas, int scale,
                      struct pt_pool *pool, struct pt_error *err);

/* The order in which values spread into some texels, each from those of its neighbours that have
 * theirs by then. One serves all the canvases of a tile. */
struct pt_padding {
    uint32_t *texels;
    uint8_t *sources; /* for each of those, a bit to a neighbour */
    size_t count;
};

/* For `width` texels around the charts. */
bool pt_padding_plan(struct pt_arena *arena, const struct pt_canvas *canvas, int width,
                     struct pt_padding *padding, struct pt_error *err);

/* Extends the charts, so that filtering finds their own values beyond their borders. What is left
 * may get the mean, which does mips the least harm. */
bool pt_canvas_pad(struct pt_canvas *canvas, const struct pt_padding *padding, bool to_mean,
                   struct pt_pool *pool, struct pt_error *err);

/* Changes the texels along the atlas's seams as little as it can, so that bilinear filtering gives
 * the same on both sides. Sides that differ by more than `largest_step` are taken to be meant so.
 * `canvases` has one to a tile, of the atlas's size, and padded. Not for tangent-space values. */
bool pt_canvas_stitch(struct pt_canvas *canvases, const struct pt_atlas *atlas, float largest_step,
                      struct pt_error *err);

enum pt_canvas_range {
    PT_RANGE_FLOATS,    /* PT_IMAGE_DATA is clamped to 0..1 */
    PT_RANGE_UNCLAMPED, /* not even that is */
    PT_RANGE_16_BITS,   /* all is, and takes half the memory */
};

/* Gives an image that has its kind a texture. PT_IMAGE_NORMAL takes vectors of any length.
 * Unless it is to be `kept`, the canvas is freed on the way. */
bool pt_canvas_upload(const struct pt_graph *graph, struct pt_arena *arena,
                      struct pt_canvas *canvas, bool kept, enum pt_canvas_range range,
                      struct pt_image *image, struct pt_error *err);

/* The four texels that bilinear filtering blends. */
struct pt_taps {
    uint32_t texels[4];
    float weights[4];
};

struct pt_taps pt_canvas_taps(const struct pt_canvas *canvas, struct pt_tile tile,
                              struct pt_vec2 uv);

static inline float pt_taps_blend(const struct pt_taps *taps, const float *plane)
{
    float sum = 0;
    for (int i = 0; i < 4; i++)
        sum += taps->weights[i] * plane[taps->texels[i]];
    return sum;
}

#endif
