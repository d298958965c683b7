/* Mends what edge collapses do to a manifold mesh when they do not look at its topology. Vertices
 * at one position count as one. */
#ifndef PT_GEOMETRY_UNPINCH_H
#define PT_GEOMETRY_UNPINCH_H

#include "geometry/mesh.h"

/* Whether no edge is used twice in the same direction. */
bool pt_mesh_is_manifold(const struct pt_mesh *mesh, bool *manifold, struct pt_error *err);

/* Flips away the triangles that have no area. Where more than two faces share an edge, it parts
 * them into sheets, moving a vertex by about a hundredth of a face, and drops the scraps of a few
 * faces that this cuts off. The mesh's indices must be its own, since they are changed in place. */
bool pt_mesh_unpinch(struct pt_arena *arena, struct pt_mesh *mesh, struct pt_error *err);

#endif
