#include "geometry/bvh.h"

static void visit(const struct pt_bvh *bvh, const struct pt_bvh_node *node,
                  struct pt_bvh_search *search)
{
    const int count = node->node_count + node->leaf_count;
    float squares[PT_BVH_WIDTH];
    for (int i = 0; i < PT_BVH_WIDTH; i++) {
        const struct pt_box wider = pt_box_with(node->boxes[i], search->point);
        const struct pt_vec3 gap =
            pt_add(pt_sub(wider.high, node->boxes[i].high), pt_sub(node->boxes[i].low, wider.low));
        squares[i] = i < count ? pt_dot(gap, gap) : INFINITY;
    }
    for (;;) {
        int next = 0;
        for (int i = 1; i < PT_BVH_WIDTH; i++)
            next = squares[i] < squares[next] ? i : next;
        if (!(squares[next] < search->square))
            return;
        squares[next] = INFINITY;
        if (next < node->node_count)
            visit(bvh, &bvh->nodes[node->first_node + next], search);
        else
            search->meet(search,
                         bvh->leaves[node->first_leaf + next - node->node_count].corners[0]);
    }
}

void pt_bvh_search(const struct pt_bvh *bvh, struct pt_bvh_search *search)
{
    if (bvh->node_count)
        visit(bvh, bvh->nodes, search);
}
