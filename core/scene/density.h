/* Keeps a vast backdrop, such as a ground or a hall, from starving all else of texels. Occlusion
 * varies on the objects and close to them, so the backdrop's far faces get the least. Private to
 * this folder. */
#ifndef PT_SCENE_DENSITY_H
#define PT_SCENE_DENSITY_H

#include "base/monitor.h"
#include "scene/flatten.h"

struct pt_density_survey {
    const struct pt_scene *scene, *prototypes;
    const struct pt_mesh *flat;           /* of the prototypes */
    const struct pt_instance_size *sizes; /* as pt_scene_prototypes gives them */
    /* For each mesh: the instances that get texels, and their areas over that of its prototype. */
    const uint32_t *copies;
    const double *ratios;
    double texels; /* of the atlas */
    const struct pt_monitor *monitor;
    struct pt_place place;
};

/* Multiplies the weights, of which there is one to each triangle of the flattened view. Those of a
 * scene that has no such backdrop stay as they are. */
bool pt_density_adapt(const struct pt_density_survey *survey, float *weights, struct pt_error *err);

#endif
