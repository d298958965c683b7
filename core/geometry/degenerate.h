/* Passing over faces that have no area. */
#ifndef PT_GEOMETRY_DEGENERATE_H
#define PT_GEOMETRY_DEGENERATE_H

#include "geometry/mesh.h"

/* Leaves out the triangles to which pt_mesh_face_normal gives no normal, and the parts and vertices
 * that are then unused. The triangle counts tell how many went. `to` may be `from`. */
bool pt_mesh_drop_degenerate(struct pt_arena *arena, const struct pt_mesh *from, struct pt_mesh *to,
                             struct pt_error *err);

#endif
