/* Writes a mesh, with its maps inside, as binary glTF 2.0. */
#ifndef PT_FORMATS_GLB_WRITE_H
#define PT_FORMATS_GLB_WRITE_H

#include "formats/mesh_clip.h"

#include <stdio.h>

/* The bytes of a PNG file; NULL for no map. */
struct pt_glb_map {
    const void *png;
    size_t size;
};

/* Every material gets the maps. They lie on the mesh's `uvs`, which it must then have. */
struct pt_glb_options {
    const char *name; /* of the node; may be NULL */
    struct pt_glb_map occlusion, normal, color;
    bool double_sided;
    /* If any, the mesh is its `rest`, and gets its 2 to PT_GLB_MAX_FRAMES frames as a morph
     * animation. Tangents would not follow, so they are then left to the importer. */
    const struct pt_mesh_clip *clip;
};

/* The mesh has at least one triangle. Its `material_uvs`, if any, are TEXCOORD_0 and its `uvs` the
 * next set. A normal map brings tangents: the mesh's own, or else those of pt_mesh_add_tangents.
 * Each part is a primitive with a material of its name, and the origin is the node's translation.
 * Errors have no place, and the caller closes the file. */
bool pt_glb_write(FILE *file, const struct pt_mesh *mesh, const struct pt_glb_options *options,
                  struct pt_error *err);

#endif
