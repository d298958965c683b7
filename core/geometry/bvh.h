/* A bounding volume hierarchy that is walked without a stack (Smits, "Efficiency Issues for Ray
 * Tracing", 1998): after a node comes the next one, unless the ray misses an inner node's box. */
#ifndef PT_GEOMETRY_BVH_H
#define PT_GEOMETRY_BVH_H

#include "base/pool.h"
#include "base/vector.h"

#include <stdint.h>

struct pt_bvh_node {
    struct pt_box box;
    /* Of an inner node, the first node past its descendants. Of a leaf, -1 less its triangle. */
    int32_t link;
};

struct pt_bvh {
    struct pt_bvh_node *nodes; /* depth first; several may stand at the top */
    uint32_t node_count;
    struct pt_box bounds;
};

/* `corners` holds three finite points for each of one or more triangles, whose areas must be within
 * the range of a float. A long slanted triangle may be in several leaves. The result does not
 * depend on `pool`, which may be NULL. */
bool pt_bvh_build(struct pt_arena *arena, const struct pt_vec3 *corners, uint32_t triangle_count,
                  struct pt_pool *pool, struct pt_bvh *bvh, struct pt_error *err);

/* The first step of pt_bvh_build: leaves whose boxes together hold every triangle. */
struct pt_bvh_node *pt_bvh_leaves(struct pt_arena *arena, const struct pt_vec3 *corners,
                                  uint32_t triangle_count, uint32_t *leaf_count,
                                  struct pt_error *err);

static inline float pt_box_half_area(struct pt_box box)
{
    struct pt_vec3 side = pt_sub(box.high, box.low);
    return side.x * side.y + side.y * side.z + side.z * side.x;
}

static inline float pt_component(struct pt_vec3 vector, int axis)
{
    return axis == 0 ? vector.x : axis == 1 ? vector.y : vector.z;
}

static inline int pt_longest_axis(struct pt_box box)
{
    struct pt_vec3 side = pt_sub(box.high, box.low);
    return side.x >= side.y && side.x >= side.z ? 0 : side.y >= side.z ? 1 : 2;
}

#endif
