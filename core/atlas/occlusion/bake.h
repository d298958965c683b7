/* A whole bake of ambient occlusion: from a mesh to its atlas and maps. */
#ifndef PT_ATLAS_OCCLUSION_BAKE_H
#define PT_ATLAS_OCCLUSION_BAKE_H

#include "atlas/occlusion/method.h"

struct pt_ao_request {
    struct pt_gpu *gpu;
    const struct pt_monitor *monitor;    /* for progress */
    const struct pt_mesh *const *meshes; /* the one to bake, and then the other occluders */
    int mesh_count;
    struct pt_atlas_options atlas;     /* its monitor hears the notes and warnings */
    const struct pt_ao_method *method; /* NULL to have one chosen */
    struct pt_ao_lighting lighting;    /* but for `reach` and `ground`, which come from these: */
    double max_distance;               /* in the mesh's units; 0 for no limit */
    bool ground;
    const float *ground_height; /* NULL for that of the mesh's lowest point */
    int supersample;
    bool bent, tangent_space, green_down;
    bool vertex_colors;
};

struct pt_ao_result {
    struct pt_mesh mesh;
    bool unwrapped;
    struct pt_image ao, bent; /* `bent` has no texture unless it was asked for */
};

/* The result belongs to `arena`, and may share arrays with the first mesh. */
bool pt_ao_bake(struct pt_arena *arena, const struct pt_ao_request *request,
                struct pt_ao_result *result, struct pt_error *err);

#endif
