/* Gives any triangle mesh a lightmap atlas. */
#ifndef PT_GEOMETRY_UNWRAP_H
#define PT_GEOMETRY_UNWRAP_H

#include "base/monitor.h"
#include "base/pool.h"
#include "geometry/mesh.h"

struct pt_unwrap_options {
    int width, height; /* of the atlas, in texels */
    /* The least gap between two charts, in texels along either axis; half of it is kept at the
     * atlas's border. It is never less than 1, which keeps bilinear filtering within a chart. */
    int padding;
    struct pt_pool *pool;             /* may be NULL */
    const struct pt_monitor *monitor; /* may be NULL */
};

struct pt_unwrap_result {
    uint32_t charts;
    double coverage; /* the share of the atlas that triangles cover */
    int padding;     /* less than was asked for, with a warning, when the charts need the room */
};

/* `out` has the triangles of `mesh` in order, its parts and its attributes, with vertices split at
 * seams. Its `uvs` are the atlas. Its `material_uvs` are those of `mesh`, or else the `uvs` of
 * `mesh`. Tangents, if it has them, are made anew for the atlas. `out` may be `mesh`.
 *
 * Charts are low in distortion, counter-clockwise, free of overlap and at least a texel across.
 * Up to 3% of the area, in charts longer than the atlas, is squeezed to fit it.
 * A triangle with no area may get none in the atlas. The atlas does not depend on the number of
 * threads, nor, but for the rounding of the positions, on the mesh's scale or place.
 *
 * Positions must be finite and indices in range. A mesh with no area, or with more charts than the
 * atlas can hold, is PT_BAD_INPUT without a place. */
bool pt_unwrap(struct pt_arena *arena, const struct pt_mesh *mesh,
               const struct pt_unwrap_options *options, struct pt_mesh *out,
               struct pt_unwrap_result *result, struct pt_error *err);

#endif
