/* Placing meshes in one frame, and joining them. */
#ifndef PT_GEOMETRY_MERGE_H
#define PT_GEOMETRY_MERGE_H

#include "geometry/mesh.h"

/* The extent of points that are still in double precision. */
struct pt_extent {
    double low[3], high[3];
};

struct pt_extent pt_extent_empty(void);
void pt_extent_add(struct pt_extent *extent, const double point[3]);

/* An origin from which floats resolve the extent well: zero along each axis on which it lies within
 * a few times its size of zero, and a round number near its middle along the others. */
void pt_extent_origin(const struct pt_extent *extent, double origin[3]);

static inline struct pt_vec3 pt_relative_to(const double origin[3], const double point[3])
{
    return (struct pt_vec3){(float)(point[0] - origin[0]), (float)(point[1] - origin[1]),
                            (float)(point[2] - origin[2])};
}

/* Joins one or more meshes, in order, about the origin of the first. The result has only positions,
 * and normals and colours if any of them does. Where a mesh lacks those, colours are white and
 * normals are zero. */
bool pt_mesh_merge(struct pt_arena *arena, const struct pt_mesh *meshes, size_t count,
                   struct pt_mesh *to, struct pt_error *err);

#endif
