/* Tangents as MikkTSpace makes them (Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008),
 * which is what engines assume of a normal map. */
#ifndef PT_GEOMETRY_TANGENTS_H
#define PT_GEOMETRY_TANGENTS_H

#include "geometry/mesh.h"

/* Sets the tangents of a mesh that has normals and `uvs`. Each is a unit vector across the normal,
 * towards +U; `cross(normal, tangent) * w` points towards +V, which is up. A vertex that mirrored
 * and unmirrored faces share is split, as pt_split_vertices does. `to` may be `from`. */
bool pt_mesh_add_tangents(struct pt_arena *arena, const struct pt_mesh *from, struct pt_mesh *to,
                          struct pt_error *err);

#endif
