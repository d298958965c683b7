/* Writes binary PLY. */
#ifndef PT_FORMATS_PLY_WRITE_H
#define PT_FORMATS_PLY_WRITE_H

#include "geometry/mesh.h"

#include <stdio.h>

/* Keeps normals, `uvs` and colours, as 8-bit sRGB, but not parts. Positions are doubles if the mesh
 * has an origin. Errors have no place, and the caller closes the file. */
bool pt_ply_write(FILE *file, const struct pt_mesh *mesh, struct pt_error *err);

#endif
