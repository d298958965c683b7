/* A quick look at an asset. It is drawn on the CPU, so that a page needs no device. */
#ifndef PT_REPORT_MESH_VIEW_H
#define PT_REPORT_MESH_VIEW_H

#include "formats/pixels.h"
#include "scene/scene.h"

struct pt_mesh_view {
    const struct pt_scene *scene;
    struct pt_mesh flat;              /* with PT_FLAT_ALL_SETS */
    bool clay;                        /* materials that have occlusion show only that */
    const struct pt_pixels *lightmap; /* if any, it is every material's occlusion, on this set: */
    int lightmap_set;
};

/* From above and to the right, as a square of RGBA floats in linear light. */
bool pt_mesh_view_draw(struct pt_arena *arena, const struct pt_mesh_view *view, int side,
                       struct pt_pixels *picture, struct pt_error *err);

#endif
