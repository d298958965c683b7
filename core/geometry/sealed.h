/* Tells whether the backs of a mesh's faces are hidden from everywhere outside it. */
#ifndef PT_GEOMETRY_SEALED_H
#define PT_GEOMETRY_SEALED_H

#include "geometry/mesh.h"

/* They are if each piece is closed and faces outward. Vertices at one position count as one. */
bool pt_mesh_is_sealed(const struct pt_mesh *mesh, bool *sealed, struct pt_error *err);

#endif
