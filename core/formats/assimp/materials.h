/* Turns Assimp's materials into ours. */
#ifndef PT_FORMATS_ASSIMP_MATERIALS_H
#define PT_FORMATS_ASSIMP_MATERIALS_H

#include "formats/read_options.h"

struct aiScene;

/* They keep their numbers, and a plain one follows them. `path` is that of the file. */
bool pt_assimp_read_materials(struct pt_arena *arena, const struct aiScene *source,
                              const char *path, const struct pt_read_options *options,
                              struct pt_scene *scene, struct pt_error *err);

#endif
