/* Where an instance draws each vertex of a primitive at rest: morphed, then skinned or placed. */
#ifndef PT_SCENE_POSE_H
#define PT_SCENE_POSE_H

#include "scene/scene.h"

struct pt_posing {
    const struct pt_instance *instance;
    const struct pt_primitive *primitive;
    const double *origin;
    bool skinned;
    bool mirrored; /* its faces must be wound the other way */
    /* From the primitive's space to that around the origin. In a skin, of the latest vertex. */
    struct pt_transform transform, for_normals;
    struct pt_vec3 position, normal; /* of the latest vertex, morphed but not yet transformed */
};

struct pt_posing pt_posing_begin(const struct pt_instance *instance,
                                 const struct pt_primitive *primitive, const double origin[3]);

/* Moves on to a vertex, and gives its place. */
void pt_posing_vertex(struct pt_posing *pose, uint32_t vertex, double position[3]);

#endif
