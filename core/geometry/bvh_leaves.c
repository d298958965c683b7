/* Triangles that fill little of a large box are cut up first (Ernst and Greiner, "Early Split
 * Clipping for Bounding Volume Hierarchies", 2007). */
#include "geometry/bvh_binary.h"

enum { MAX_CUTS = 5, MAX_CORNERS = 3 + MAX_CUTS };

struct clipped_polygon {
    struct pt_vec3 corners[MAX_CORNERS];
    int count;
};

struct cutter {
    struct pt_branch *leaves;
    uint32_t count, cuts_left;
    float tolerance; /* the empty area that a box may have */
};

static struct pt_box box_of(const struct pt_vec3 *corners, int count)
{
    struct pt_box box = pt_box_empty();
    for (int i = 0; i < count; i++)
        box = pt_box_with(box, corners[i]);
    return box;
}

/* Twice the piece's shadows on three sides of its box: all that a triangle's box can hope for. */
static float filled_area(const struct clipped_polygon *piece)
{
    float area = 0;
    for (int i = 2; i < piece->count; i++) {
        struct pt_vec3 normal = pt_cross(pt_sub(piece->corners[i - 1], piece->corners[0]),
                                         pt_sub(piece->corners[i], piece->corners[0]));
        area += fabsf(normal.x) + fabsf(normal.y) + fabsf(normal.z);
    }
    return area;
}

static struct clipped_polygon clip(const struct clipped_polygon *piece, int axis, float at,
                                   float side)
{
    struct clipped_polygon kept = {.count = 0};
    for (int i = 0; i < piece->count; i++) {
        struct pt_vec3 a = piece->corners[i], b = piece->corners[(i + 1) % piece->count];
        float from = side * (pt_component(a, axis) - at), to = side * (pt_component(b, axis) - at);
        if (from >= 0 && kept.count < MAX_CORNERS)
            kept.corners[kept.count++] = a;
        if ((from >= 0) != (to >= 0) && kept.count < MAX_CORNERS)
            kept.corners[kept.count++] = pt_add(a, pt_scale(pt_sub(b, a), from / (from - to)));
    }
    return kept;
}

/* `pieces` are what is left of a pair's two triangles. */
static void add_pieces(struct cutter *cutter, const struct clipped_polygon pieces[2], int32_t link,
                       int depth)
{
    struct pt_box box = pt_box_join(box_of(pieces[0].corners, pieces[0].count),
                                    box_of(pieces[1].corners, pieces[1].count));
    if (pt_box_is_empty(box))
        return;
    float filled = filled_area(&pieces[0]) + filled_area(&pieces[1]);
    if (depth == MAX_CUTS || !cutter->cuts_left ||
        pt_box_half_area(box) - filled <= cutter->tolerance) {
        cutter->leaves[cutter->count++] = (struct pt_branch){box, link};
        return;
    }
    cutter->cuts_left--;
    int axis = pt_longest_axis(box);
    float middle = (pt_component(box.low, axis) + pt_component(box.high, axis)) / 2;
    for (int side = -1; side <= 1; side += 2) {
        struct clipped_polygon halves[] = {clip(&pieces[0], axis, middle, (float)side),
                                           clip(&pieces[1], axis, middle, (float)side)};
        add_pieces(cutter, halves, link, depth + 1);
    }
}

struct pt_branch *pt_bvh_leaves(struct pt_arena *arena, const struct pt_bvh_input *input,
                                const struct pt_bvh_leaf *pairs, uint32_t pair_count,
                                uint32_t *leaf_count, struct pt_error *err)
{
    const struct pt_vec3 *corners = input->corners;
    double area = 0;
    struct pt_vec3 at[4];
    for (uint32_t i = 0; i < pair_count; i++) {
        pt_bvh_leaf_points(corners, pairs[i], at);
        area += pt_box_half_area(box_of(at, 4));
    }
    struct cutter cutter = {.cuts_left = pair_count / 2 + input->spare_leaves,
                            .tolerance = (float)(2 * area / (pair_count + input->spare_leaves))};
    cutter.leaves = PT_NEW(arena, struct pt_branch, pair_count + cutter.cuts_left, err);
    for (uint32_t i = 0; cutter.leaves && i < pair_count; i++) {
        pt_bvh_leaf_points(corners, pairs[i], at);
        struct clipped_polygon whole[] = {
            {{at[0], at[1], at[2]}, 3},
            {{at[0], at[2], at[3]}, pairs[i].corners[1] == PT_BVH_NONE ? 0 : 3}};
        add_pieces(&cutter, whole, -1 - (int32_t)i,
                   input->alone && input->alone[pairs[i].corners[0] / 3] ? MAX_CUTS : 0);
    }
    *leaf_count = cutter.count;
    return cutter.leaves;
}
