/* Reads Wavefront OBJ as exporters write it, with the materials of its .mtl files if those exist.
 */
#ifndef PT_FORMATS_OBJ_READ_H
#define PT_FORMATS_OBJ_READ_H

#include "base/file.h"
#include "formats/read_options.h"

/* Takes the file's bytes in any encoding. Each object is a node, and each of its groups a child;
 * either name selects a face. Vertex colours are sRGB, and run to 1 or to 255. Smoothing groups
 * count only if the file turns one on, since many exporters write "s off" whatever the mesh. */
bool pt_obj_read(struct pt_arena *arena, const struct pt_file *file,
                 const struct pt_read_options *options, struct pt_scene *scene,
                 struct pt_error *err);

#endif
