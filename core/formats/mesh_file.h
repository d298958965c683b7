/* Reads a mesh in any format that its extension names: OBJ, and through Assimp, glTF, GLB, FBX, PLY
 * and STL. */
#ifndef PT_FORMATS_MESH_FILE_H
#define PT_FORMATS_MESH_FILE_H

#include "base/file.h"
#include "formats/mesh_options.h"

/* The mesh has at least one triangle, none without area, finite coordinates, and normals. Its `uvs`
 * are NULL if no face has any. Errors in the file carry its place; one in opening it has none.
 * Several threads may read at once. */
bool pt_mesh_read(struct pt_arena *arena, const char *path, const struct pt_mesh_options *options,
                  struct pt_mesh *mesh, struct pt_error *err);

/* The same, for a file that has been read already. */
bool pt_mesh_parse(struct pt_arena *arena, const struct pt_file *file,
                   const struct pt_mesh_options *options, struct pt_mesh *mesh,
                   struct pt_error *err);

#endif
