/* Turns one of Assimp's meshes into one of ours. */
#ifndef PT_FORMATS_ASSIMP_MESH_H
#define PT_FORMATS_ASSIMP_MESH_H

#include "geometry/mesh.h"

struct aiMesh;

struct pt_assimp_style {
    const char *name; /* for messages */
    int uv_set;
    bool ignore_normals;
};

/* Checks and triangulates it, joins the vertices that are alike in every attribute, and makes the
 * normals that it lacks. It may have no triangles. */
bool pt_assimp_convert(struct pt_arena *arena, const struct aiMesh *source,
                       const struct pt_assimp_style *style, struct pt_mesh *mesh,
                       struct pt_error *err);

#endif
