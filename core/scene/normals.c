/* New normals for a whole scene. */
#include "geometry/normals.h"
#include "scene/edit.h"
#include "scene/flatten.h"
#include "scene/lift.h"

bool pt_scene_remake_normals(struct pt_arena *arena, struct pt_scene *scene, float crease_degrees,
                             struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_scene prototypes;
    struct pt_mesh flat = {0};
    bool ok = pt_scene_prototypes(&scratch, scene, &prototypes, NULL, err) &&
              pt_scene_flatten(&scratch, &prototypes, PT_FLAT_TRACED | PT_FLAT_UNSPLIT, &flat, err);
    flat.normals = NULL;
    flat.tangents = NULL;
    const struct pt_smoothing smoothing = {.crease_degrees = crease_degrees};
    ok = ok && pt_mesh_add_normals(&scratch, &flat, smoothing, &flat, err) &&
         pt_scene_lift(arena, scene, &prototypes, &flat, PT_LIFT_NORMALS, err);
    pt_arena_clear(&scratch);
    return ok;
}
