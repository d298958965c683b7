/* The binary tree is collapsed into the wide one whose nodes have the least area, by the dynamic
 * programme of Ylitie, Karras and Laine, "Efficient Incoherent Ray Traversal on GPUs Through
 * Compressed Wide BVHs", 2017. */
#include "geometry/bvh.h"

#include "geometry/bvh_binary.h"

/* For a branch that may become up to 1, 2, 3 or 4 children of a node. */
struct plan {
    float costs[PT_BVH_WIDTH];  /* the area of the nodes that it then needs */
    uint8_t left[PT_BVH_WIDTH]; /* how many go to its first child; 0 if it is one child itself */
};

struct collapse {
    const struct pt_branch *tree;
    const struct pt_bvh_leaf *pairs;
    struct plan *plans;
    struct pt_bvh *bvh;
};

static void make_plans(const struct collapse *collapse, size_t branch_count)
{
    for (size_t i = branch_count; i-- > 0;) {
        const struct pt_branch *branch = &collapse->tree[i];
        if (branch->link < 0)
            continue;
        struct plan *plan = &collapse->plans[i];
        const struct plan *first = plan + 1, *second = &collapse->plans[branch->link];
        for (int room = 2; room <= PT_BVH_WIDTH; room++) {
            for (int left = 1; left < room; left++) {
                float cost = first->costs[left - 1] + second->costs[room - left - 1];
                if (left == 1 || cost < plan->costs[room - 1]) {
                    plan->costs[room - 1] = cost;
                    plan->left[room - 1] = (uint8_t)left;
                }
            }
        }
        plan->costs[0] = plan->costs[PT_BVH_WIDTH - 1] + pt_box_half_area(branch->box);
        for (int room = 2; room < PT_BVH_WIDTH; room++) {
            if (plan->costs[0] < plan->costs[room - 1]) {
                plan->costs[room - 1] = plan->costs[0];
                plan->left[room - 1] = 0;
            }
        }
    }
}

/* Inner branches come before leaves, and large ones before small. */
static bool goes_before(const struct pt_branch *a, const struct pt_branch *b)
{
    if ((a->link < 0) != (b->link < 0))
        return b->link < 0;
    return pt_box_half_area(a->box) > pt_box_half_area(b->box);
}

/* Adds what a branch becomes to the sorted children, and returns their new count. */
static int add_children(const struct collapse *collapse, const struct pt_branch *branch, int room,
                        const struct pt_branch **children, int count)
{
    int left = collapse->plans[branch - collapse->tree].left[room - 1], at = count;
    if (left) {
        count = add_children(collapse, branch + 1, left, children, count);
        return add_children(collapse, collapse->tree + branch->link, room - left, children, count);
    }
    for (; at > 0 && goes_before(branch, children[at - 1]); at--)
        children[at] = children[at - 1];
    children[at] = branch;
    return count + 1;
}

/* Fills in node `index` and all below it, and returns their depth. */
static int widen(const struct collapse *collapse, const struct pt_branch *top, uint32_t index)
{
    struct pt_bvh *bvh = collapse->bvh;
    const struct pt_branch *children[PT_BVH_WIDTH];
    int count = add_children(collapse, top, PT_BVH_WIDTH, children, 0), inner = 0, depth = 0;
    struct pt_bvh_node *node = &bvh->nodes[index];
    *node = (struct pt_bvh_node){.first_node = bvh->node_count, .first_leaf = bvh->leaf_count};
    for (int i = 0; i < count; i++) {
        node->boxes[i] = children[i]->box;
        if (children[i]->link < 0)
            bvh->leaves[bvh->leaf_count++] = collapse->pairs[-1 - children[i]->link];
        else
            inner++;
    }
    node->node_count = inner;
    node->leaf_count = count - inner;
    bvh->node_count += inner;
    for (int i = 0; i < inner; i++) {
        int below = widen(collapse, children[i], node->first_node + i);
        depth = PT_MAX(depth, below + (i + 1 < inner));
    }
    return depth;
}

/* Frees the pairs and the leaves. */
static bool build(struct pt_arena *arena, struct pt_bvh_leaf *pairs, struct pt_branch *leaves,
                  uint32_t count, struct pt_pool *pool, struct pt_bvh *bvh, struct pt_error *err)
{
    struct pt_branch *tree = pt_bvh_binary(arena, leaves, count, pool, err);
    pt_free(leaves);
    if (!tree)
        return false;
    *bvh = (struct pt_bvh){.node_count = 1, .bounds = tree->box};
    struct collapse collapse = {tree, pairs, PT_NEW(arena, struct plan, 2 * (size_t)count - 1, err),
                                bvh};
    /* Most of the nodes' room is never touched, and so costs nothing. */
    if (!collapse.plans || !(bvh->nodes = PT_NEW(arena, struct pt_bvh_node, count, err)) ||
        !(bvh->leaves = PT_NEW(arena, struct pt_bvh_leaf, count, err)))
        return false;
    make_plans(&collapse, 2 * (size_t)count - 1);
    bvh->depth = widen(&collapse, tree, 0);
    pt_free(collapse.plans);
    pt_free(tree);
    pt_free(pairs);
    return true;
}

bool pt_bvh_build(struct pt_arena *arena, const struct pt_bvh_input *input, struct pt_bvh *bvh,
                  struct pt_error *err)
{
    uint32_t pair_count, count;
    struct pt_bvh_leaf *pairs = pt_bvh_pairs(arena, input, &pair_count, err);
    struct pt_branch *leaves =
        pairs ? pt_bvh_leaves(arena, input, pairs, pair_count, &count, err) : NULL;
    return leaves && build(arena, pairs, leaves, count, input->pool, bvh, err);
}

bool pt_bvh_of_boxes(struct pt_arena *arena, const struct pt_box *boxes, uint32_t count,
                     struct pt_pool *pool, struct pt_bvh *bvh, struct pt_error *err)
{
    struct pt_bvh_leaf *numbers = PT_NEW(arena, struct pt_bvh_leaf, count, err);
    struct pt_branch *leaves = numbers ? PT_NEW(arena, struct pt_branch, count, err) : NULL;
    for (uint32_t i = 0; leaves && i < count; i++) {
        numbers[i] = (struct pt_bvh_leaf){{i, PT_BVH_NONE}};
        leaves[i] = (struct pt_branch){boxes[i], -1 - (int32_t)i};
    }
    return leaves && build(arena, numbers, leaves, count, pool, bvh, err);
}
