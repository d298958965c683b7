/* The steps toward the binary tree from which pt_bvh_build makes its wide one. Private to the BVH.
 */
#ifndef PT_GEOMETRY_BVH_BINARY_H
#define PT_GEOMETRY_BVH_BINARY_H

#include "geometry/bvh.h"

struct pt_branch {
    struct pt_box box;
    /* Of a leaf, -1 less its pair. Else its second child; the first is the next branch. */
    int32_t link;
};

/* Puts each triangle in one pair, which may be a pair of one. */
struct pt_bvh_leaf *pt_bvh_pairs(struct pt_arena *arena, const struct pt_bvh_input *input,
                                 uint32_t *pair_count, struct pt_error *err);

/* Leaves whose boxes together hold every pair. */
struct pt_branch *pt_bvh_leaves(struct pt_arena *arena, const struct pt_bvh_input *input,
                                const struct pt_bvh_leaf *pairs, uint32_t pair_count,
                                uint32_t *leaf_count, struct pt_error *err);

/* The 2 * count - 1 branches of a tree over the leaves, which are shuffled; the root is first. */
struct pt_branch *pt_bvh_binary(struct pt_arena *arena, struct pt_branch *leaves, uint32_t count,
                                struct pt_pool *pool, struct pt_error *err);

static inline float pt_box_half_area(struct pt_box box)
{
    struct pt_vec3 side = pt_sub(box.high, box.low);
    return side.x * side.y + side.y * side.z + side.z * side.x;
}

#endif
