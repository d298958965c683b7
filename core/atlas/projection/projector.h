/* Finds, for each texel of a mesh, the point of a more detailed one that it stands for (Cohen,
 * Olano and Manocha, "Appearance-Preserving Simplification", 1998). */
#ifndef PT_ATLAS_PROJECTION_PROJECTOR_H
#define PT_ATLAS_PROJECTION_PROJECTOR_H

#include "atlas/projection/aim.h"
#include "atlas/projection/partners.h"
#include "atlas/ray_query.h"

struct pt_projector {
    /* The caller sets these. */
    const struct pt_node *node;
    const struct pt_projection_options *options;
    struct pt_atlas detail; /* as pt_atlas_survey makes it, and unshared */
    /* Of the whole detail and nothing else, if one is at hand; it may be replaced. */
    const struct pt_accel *accel;
    bool *missing; /* zeros, to mark each instance of the mesh that has texels which find nothing */

    struct pt_vec3 shift; /* from the mesh's points to the detail's */
    float front, rear;    /* in mesh units; with a cage, the first is its greatest height */
    struct pt_partners partners;
    struct pt_aim aim;
    struct pt_accel own_accel;
    size_t texels, misses;
};

/* `mesh` is unshared, and may be just a survey. The monitor may be NULL. */
bool pt_projector_begin(struct pt_arena *arena, struct pt_projector *projector,
                        const struct pt_atlas *mesh, const struct pt_monitor *monitor,
                        struct pt_error *err);

struct pt_projection {
    struct pt_raster found; /* of the detail; it covers the texels that found some */
    bool *missed;           /* the others; NULL if there are none */
};

bool pt_project(struct pt_arena *arena, struct pt_projector *projector,
                const struct pt_raster *raster, struct pt_projection *projection,
                struct pt_error *err);

/* How far outside the mesh a texel found its detail. */
float pt_projected_height(const struct pt_projector *projector, const struct pt_raster *raster,
                          const struct pt_raster *found, uint32_t texel);

/* After the last tile: tells of the texels that found nothing. */
bool pt_projector_end(const struct pt_projector *projector, const struct pt_scene *mesh,
                      const struct pt_monitor *monitor, struct pt_error *err);

#endif
