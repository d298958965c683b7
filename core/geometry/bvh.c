/* Each wide node takes in the largest branches below it (Wald, Benthin and Boulos, "Getting Rid of
 * Packets", 2008). */
#include "geometry/bvh.h"

#include "geometry/bvh_binary.h"

/* Inner branches come before leaves, and large ones before small. */
static bool goes_before(const struct pt_branch *a, const struct pt_branch *b)
{
    if ((a->link < 0) != (b->link < 0))
        return b->link < 0;
    return pt_box_half_area(a->box) > pt_box_half_area(b->box);
}

static void insert(const struct pt_branch **children, int count, const struct pt_branch *child)
{
    for (; count > 0 && goes_before(child, children[count - 1]); count--)
        children[count] = children[count - 1];
    children[count] = child;
}

static int choose_children(const struct pt_branch *tree, const struct pt_branch *top,
                           const struct pt_branch *children[PT_BVH_WIDTH])
{
    int count = 1;
    children[0] = top;
    while (count < PT_BVH_WIDTH && children[0]->link >= 0) {
        const struct pt_branch *opened = children[0];
        for (int i = 1; i < count; i++)
            children[i - 1] = children[i];
        insert(children, count - 1, opened + 1);
        insert(children, count++, tree + opened->link);
    }
    return count;
}

/* Fills in node `index` and all below it, and returns their depth. */
static int widen(const struct pt_branch *tree, const struct pt_branch *top, struct pt_bvh *bvh,
                 uint32_t index)
{
    const struct pt_branch *children[PT_BVH_WIDTH];
    int count = choose_children(tree, top, children), depth = 0;
    struct pt_bvh_node *node = &bvh->nodes[index];
    *node = (struct pt_bvh_node){.first_node = bvh->node_count, .first_leaf = bvh->leaf_count};
    for (int i = 0; i < count; i++) {
        node->boxes[i] = children[i]->box;
        if (children[i]->link < 0)
            bvh->leaves[bvh->leaf_count++] = (uint32_t)(-1 - children[i]->link);
        else
            node->node_count++;
    }
    node->leaf_count = count - node->node_count;
    bvh->node_count += node->node_count;
    for (int i = 0; i < node->node_count; i++) {
        int below = widen(tree, children[i], bvh, node->first_node + i);
        depth = PT_MAX(depth, below + (i + 1 < node->node_count));
    }
    return depth;
}

bool pt_bvh_build(struct pt_arena *arena, const struct pt_vec3 *corners, uint32_t triangle_count,
                  struct pt_pool *pool, struct pt_bvh *bvh, struct pt_error *err)
{
    uint32_t count;
    struct pt_branch *leaves = pt_bvh_leaves(arena, corners, triangle_count, &count, err);
    struct pt_branch *tree = leaves ? pt_bvh_binary(arena, leaves, count, pool, err) : NULL;
    pt_free(leaves);
    if (!tree)
        return false;
    /* A node with fewer than four children has two or more leaves, and nothing else. */
    *bvh = (struct pt_bvh){.node_count = 1, .bounds = tree->box};
    if (!(bvh->nodes = PT_NEW(arena, struct pt_bvh_node, count - count / 3, err)) ||
        !(bvh->leaves = PT_NEW(arena, uint32_t, count, err)))
        return false;
    bvh->depth = widen(tree, tree, bvh, 0);
    pt_free(tree);
    return true;
}
