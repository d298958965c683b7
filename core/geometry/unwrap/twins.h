/* Finds which triangles are neighbours, in meshes that need not be welded or manifold. */
#ifndef PT_GEOMETRY_UNWRAP_TWINS_H
#define PT_GEOMETRY_UNWRAP_TWINS_H

#include "geometry/unwrap/surface.h"

/* Pairs edges that have no twin yet, and that run opposite ways between the same two points.
 * `welded` numbers the point of each vertex of the mesh, below the number of vertices. */
bool pt_twins_find(struct pt_surface *surface, const uint32_t *welded, struct pt_error *err);

#endif
