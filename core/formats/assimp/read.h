/* Reads FBX, PLY and STL through Assimp. */
#ifndef PT_FORMATS_ASSIMP_READ_H
#define PT_FORMATS_ASSIMP_READ_H

#include "base/file.h"
#include "formats/read_options.h"

/* An object is selected by its node's name or its mesh's. FBX is turned to +Y up and scaled to
 * metres. STL's facet normals are not used. */
bool pt_assimp_read(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_read_options *options, struct pt_scene *scene,
                    struct pt_error *err);

#endif
