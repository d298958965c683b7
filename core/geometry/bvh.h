/* A bounding volume hierarchy over triangles, with up to four children to a node and up to two
 * triangles to a leaf. */
#ifndef PT_GEOMETRY_BVH_H
#define PT_GEOMETRY_BVH_H

#include "base/pool.h"
#include "base/vector.h"

#include <stdint.h>

enum { PT_BVH_WIDTH = 4 };

#define PT_BVH_NONE UINT32_MAX

/* A triangle ABC, and perhaps its neighbour ACD. */
struct pt_bvh_leaf {
    uint32_t corners[2]; /* the one at A in each; the second may be PT_BVH_NONE */
};

/* Its first children are the nodes from `first_node` on, and the rest the leaves from `first_leaf`
 * on. */
struct pt_bvh_node {
    struct pt_box boxes[PT_BVH_WIDTH];
    uint32_t first_node, first_leaf;
    int node_count, leaf_count;
};

struct pt_bvh {
    struct pt_bvh_node *nodes;  /* the first is the root */
    struct pt_bvh_leaf *leaves; /* long slanted triangles may be in several */
    uint32_t node_count, leaf_count;
    int depth; /* the most nodes that a walk from the root may have to come back to */
    struct pt_box bounds;
};

/* A tree on its own may cut triangles into this many more leaves than half as many again. */
enum { PT_BVH_SPARE_LEAVES = 4096 };

struct pt_bvh_input {
    /* Three finite points for each of one or more triangles, whose areas must be within the range
     * of a float. */
    const struct pt_vec3 *corners;
    uint32_t triangle_count;
    const bool *alone; /* marks those that must be in just one leaf, by themselves; may be NULL */
    uint32_t spare_leaves;
    struct pt_pool *pool; /* may be NULL; the result does not depend on it */
};

bool pt_bvh_build(struct pt_arena *arena, const struct pt_bvh_input *input, struct pt_bvh *bvh,
                  struct pt_error *err);

/* Over one or more boxes. A leaf's first corner is the number of its box. */
bool pt_bvh_of_boxes(struct pt_arena *arena, const struct pt_box *boxes, uint32_t count,
                     struct pt_pool *pool, struct pt_bvh *bvh, struct pt_error *err);

/* Goes through the boxes that lie nearer to the point than the root of `square`. `meet` is given a
 * box's number, and may lower that. */
struct pt_bvh_search {
    struct pt_vec3 point;
    float square;
    void (*meet)(struct pt_bvh_search *search, uint32_t box);
};

void pt_bvh_search(const struct pt_bvh *bvh, struct pt_bvh_search *search);

/* A, B, C and D; without a second triangle, D is A. */
void pt_bvh_leaf_points(const struct pt_vec3 *corners, struct pt_bvh_leaf leaf,
                        struct pt_vec3 points[4]);

#endif
