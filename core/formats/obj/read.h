/* Reads Wavefront OBJ as exporters write it. Its .mtl is not read, and need not exist. */
#ifndef PT_FORMATS_OBJ_READ_H
#define PT_FORMATS_OBJ_READ_H

#include "base/file.h"
#include "formats/mesh_options.h"

/* Takes the file's bytes in any encoding. A part is named after its object, or its group if it has
 * one; either name selects it. Vertex colours are sRGB, and run to 1 or to 255. Smoothing groups
 * count only if the file turns one on, since many exporters write "s off" whatever the mesh. */
bool pt_obj_read(struct pt_arena *arena, const struct pt_file *file,
                 const struct pt_mesh_options *options, struct pt_raw_mesh *raw,
                 struct pt_error *err);

#endif
