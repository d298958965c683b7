/* Reads glTF 2.0, as text or as a GLB. */
#ifndef PT_FORMATS_GLTF_READ_H
#define PT_FORMATS_GLTF_READ_H

#include "formats/read_options.h"

/* The scene has the instances of the file's default scene, at rest, and the document. The file's
 * bytes must last as long as it does. */
bool pt_gltf_read(struct pt_arena *arena, const struct pt_file *file,
                  const struct pt_read_options *options, struct pt_scene *scene,
                  struct pt_error *err);

#endif
