/* Which way each point of a mesh looks for its detail. Private to this folder. */
#ifndef PT_ATLAS_PROJECTION_AIM_H
#define PT_ATLAS_PROJECTION_AIM_H

#include "atlas/projection/options.h"
#include "atlas/raster.h"
#include "geometry/creases.h"

/* Zeros aim along the normals. The arrays have an item for each corner of the view's mesh. */
struct pt_aim {
    struct pt_vec3 *to_cage;
    float highest_cage;
    struct pt_vec3 *bends; /* from its normal to the mean of those around its vertex */
    struct pt_creases creases;
    float band; /* how far from a hard edge the bends have faded; 0 if they do not fade */
};

/* The view shares no meshes. A cage that does not fit it is PT_BAD_INPUT. */
bool pt_aim_make(struct pt_arena *arena, const struct pt_instanced_view *view,
                 const struct pt_projection_options *options, struct pt_pool *pool,
                 struct pt_aim *aim, struct pt_error *err);

/* Fills in `to_cage` and `highest_cage`. */
bool pt_aim_at_cage(struct pt_arena *arena, const struct pt_instanced_view *view,
                    const struct pt_input *cage, struct pt_aim *aim, struct pt_error *err);

struct pt_sight {
    struct pt_vec3 position, direction; /* that is outward, and of unit length */
    float cage_height;
};

struct pt_sight pt_aim_at(const struct pt_aim *aim, const struct pt_raster *raster, uint32_t texel);

#endif
