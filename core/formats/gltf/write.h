/* Writes a scene as glTF 2.0. One that was read from a glTF is written as an edit of that document,
 * so that all which proctex does not understand is carried along. */
#ifndef PT_FORMATS_GLTF_WRITE_H
#define PT_FORMATS_GLTF_WRITE_H

#include "base/monitor.h"
#include "formats/mesh_clip.h"
#include "scene/scene.h"

#include <stdio.h>

/* Every key of a clip has a weight for every target, so the weights grow as the square of this. */
enum { PT_GLTF_MAX_FRAMES = 2048 };

struct pt_gltf_options {
    const char *name; /* for the node of a scene that has only one, without a name; may be NULL */
    bool double_sided;
    /* If any, the scene was collapsed from its `rest`, and gets its 2 to PT_GLTF_MAX_FRAMES frames
     * as a morph animation. Tangents would not follow, so they are then left to the importer. */
    const struct pt_mesh_clip *clip;
    /* For a .gltf: the file of its buffer, and the path to that. NULL for a GLB. */
    FILE *data;
    const char *data_link;
    const struct pt_monitor *monitor; /* hears what had to change; may be NULL */
    struct pt_place place;            /* of those notes */
};

/* An image is named by its `link` if it has one, and else is embedded if it has bytes. With
 * neither, a document's image keeps its URI, and any other map of it is left out. Errors have no
 * place, and the caller closes the files. */
bool pt_gltf_write(FILE *file, const struct pt_scene *scene, const struct pt_gltf_options *options,
                   struct pt_error *err);

/* Whether the scene has a document whose images are written with it. They go once no material has
 * its UVs any longer, unless something else may refer to them. */
bool pt_gltf_keeps_images(const struct pt_scene *scene);

#endif
