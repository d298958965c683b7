/* Reads an asset in any format that its extension names: glTF, GLB and OBJ, and through Assimp,
 * FBX, PLY and STL. */
#ifndef PT_FORMATS_SCENE_FILE_H
#define PT_FORMATS_SCENE_FILE_H

#include "formats/read_options.h"

/* The scene draws at least one triangle that has an area, and all at finite coordinates. Errors in
 * the file carry its place; one in opening it has none. Several threads may read at once. */
bool pt_scene_read(struct pt_arena *arena, const char *path, const struct pt_read_options *options,
                   struct pt_scene *scene, struct pt_error *err);

/* The same, for a file that has been read already, and that lasts as long as the scene. */
bool pt_scene_parse(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_read_options *options, struct pt_scene *scene,
                    struct pt_error *err);

#endif
