/* Mean curvature as a surface's normals show it: 1 / r on a ball, half that on a cylinder, and
 * below 0 in a hollow. A hard edge counts as rounded, and leaves the rest of its faces flat. */
#ifndef PT_GEOMETRY_CURVATURE_H
#define PT_GEOMETRY_CURVATURE_H

#include "geometry/creases.h"

struct pt_curvature {
    float *corners; /* without the hard edges */
    struct pt_creases creases;
    float edge_width;
};

/* The mesh has normals, and no triangle without area. A hard edge reaches `edge_width` into its
 * faces. `pool` may be NULL. */
bool pt_curvature_find(struct pt_arena *arena, const struct pt_mesh *mesh, float edge_width,
                       struct pt_pool *pool, struct pt_curvature *curvature, struct pt_error *err);

/* At the point of a triangle where its second and third corners have these weights. */
float pt_curvature_at(const struct pt_curvature *curvature, uint32_t triangle, float second,
                      float third);

#endif
