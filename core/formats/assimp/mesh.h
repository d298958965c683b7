/* Turns one of Assimp's meshes, as one node places it, into one of ours. */
#ifndef PT_FORMATS_ASSIMP_MESH_H
#define PT_FORMATS_ASSIMP_MESH_H

#include "geometry/merge.h"
#include "geometry/transform.h"

struct aiMesh;

struct pt_assimp_instance {
    const struct aiMesh *mesh;
    struct pt_transform transform;
    struct pt_mesh_part part; /* pt_assimp_survey counts its triangles */
};

struct pt_assimp_style {
    double origin[3];
    int uv_set;
    bool srgb_colors, ignore_normals;
};

/* Checks indices and coordinates, and adds the placed vertices to `extent`. */
bool pt_assimp_survey(struct pt_assimp_instance *instance, struct pt_extent *extent,
                      struct pt_error *err);

/* Triangulates a surveyed instance, and joins the vertices that are alike in every attribute. */
bool pt_assimp_convert(struct pt_arena *arena, const struct pt_assimp_instance *instance,
                       const struct pt_assimp_style *style, struct pt_mesh *mesh,
                       struct pt_error *err);

#endif
