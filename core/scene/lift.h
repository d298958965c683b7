/* Taking what was done to a flattened view back into the scene's meshes. Private to this folder. */
#ifndef PT_SCENE_LIFT_H
#define PT_SCENE_LIFT_H

#include "scene/scene.h"

enum pt_lift {
    PT_LIFT_UVS = 1,
    PT_LIFT_SHAPE = 2, /* there are other triangles, and vertices may have moved */
    PT_LIFT_NORMALS = 4,
};

/* `edited` comes from a PT_FLAT_TRACED view of the scene's `prototypes`. Each primitive gets its
 * part's triangles and vertices, with the values that `what` names; all else is its own. A
 * primitive whose part is gone is left empty under PT_LIFT_SHAPE, and else as it was. */
bool pt_scene_lift(struct pt_arena *arena, struct pt_scene *scene,
                   const struct pt_scene *prototypes, const struct pt_mesh *edited, unsigned what,
                   struct pt_error *err);

#endif
