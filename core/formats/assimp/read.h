/* Reads glTF, GLB, FBX, PLY and STL through Assimp. */
#ifndef PT_FORMATS_ASSIMP_READ_H
#define PT_FORMATS_ASSIMP_READ_H

#include "base/file.h"
#include "formats/mesh_options.h"

/* Each instance of a mesh becomes a part, named after its node; the mesh's name selects it too.
 * FBX is turned to +Y up and scaled to metres. STL's facet normals are not used. */
bool pt_assimp_read(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_mesh_options *options, struct pt_raw_mesh *raw,
                    struct pt_error *err);

#endif
