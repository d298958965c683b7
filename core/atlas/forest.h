/* The trees of an acceleration structure, laid end to end as trace.glsl reads them. Private to this
 * folder. */
#ifndef PT_ATLAS_FOREST_H
#define PT_ATLAS_FOREST_H

#include "atlas/accel.h"
#include "atlas/opacity.h"

/* All that one instance draws: a run of pieces, whose triangles are a run too. */
struct pt_caster {
    int view;
    const struct pt_piece *pieces;
    uint32_t piece_count, triangle_count;
    bool receives; /* rays that start on it go through the tree at hand */
};

struct pt_forest {
    struct pt_arena *scratch, *arena; /* the second gets the pairs */
    struct pt_accel *accel;
    struct pt_opacity opacity;
    struct pt_pool *pool;
    double triangles; /* in all the trees that there will be */
    struct pt_packed_node *nodes;
    struct pt_vec3 (*leaves)[4];
    struct pt_vec4 (*instances)[4];
    uint32_t node_count, instance_count;
    int depth;
};

/* A tree, and the space that it is in. */
struct pt_tree {
    uint32_t root;
    struct pt_box bounds; /* empty if it has nothing */
    struct pt_transform from_ray_space;
};

/* What takes the points of a caster's view to ray space, once its frame has been applied. */
struct pt_vec3 pt_caster_shift(const struct pt_accel *accel, const struct pt_caster *caster);

/* Over the triangles of casters that are not shared, in ray space; or of one that is, in its
 * mesh's.
 */
bool pt_forest_add_triangles(struct pt_forest *forest, const struct pt_caster *casters,
                             uint32_t count, struct pt_tree *tree, struct pt_error *err);

/* Over trees that have something, by their bounds in ray space. */
bool pt_forest_add_trees(struct pt_forest *forest, const struct pt_tree *trees, uint32_t count,
                         struct pt_tree *tree, struct pt_error *err);

bool pt_forest_upload(struct pt_forest *forest, struct pt_gpu *gpu, struct pt_error *err);

#endif
