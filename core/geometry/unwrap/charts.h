/* Cuts a surface into charts: pieces that lie flat, without overlap, in shapes that pack well. */
#ifndef PT_GEOMETRY_UNWRAP_CHARTS_H
#define PT_GEOMETRY_UNWRAP_CHARTS_H

#include "geometry/unwrap/point.h"
#include "geometry/unwrap/surface.h"

struct pt_charts {
    const struct pt_surface *surface;
    uint32_t count;
    uint32_t *labels; /* the chart of each triangle of the surface */
    /* For each corner of the mesh. Each chart is at true size, in a small rectangle that starts at
     * the origin. */
    struct pt_point *points;
};

/* Makes charts of roughly flat patches, dividing each until it is a valid one. */
bool pt_charts_cut(struct pt_arena *arena, const struct pt_surface *surface,
                   const struct pt_unwrap_options *options, struct pt_charts *charts,
                   struct pt_error *err);

/* Joins neighbours wherever the two are still a valid chart. */
bool pt_charts_join(struct pt_charts *charts, const struct pt_unwrap_options *options,
                    struct pt_error *err);

/* Sets `*valid` if a connected piece of the surface makes a chart, and only then writes its points.
 * `guess` is as pt_flatten takes it. A `leniency` below 1 asks for a shape that packs better.
 * A single triangle is always valid. */
bool pt_charts_try(struct pt_arena *scratch, struct pt_charts *charts,
                   const struct pt_surface *piece, const struct pt_point *guess, double leniency,
                   bool *valid, struct pt_error *err);

#endif
