/* Triangles are paired across edges, those first whose one box saves the most over their two. */
#include "geometry/bvh_binary.h"

#include "geometry/mesh.h"
#include "geometry/weld.h"

#include <string.h>

/* A pair's grade goes by the area of its box, from that of one triangle's to that of both. */
enum { GRADES = 8, UNFIT = GRADES };

/* Bounds the search at a vertex that very many triangles share. */
enum { MOST_AROUND_VERTEX = 24 };

struct pairing {
    const struct pt_vec3 *corners;
    const bool *alone;
    uint32_t corner_count;
    uint32_t *twins; /* for each corner, the one whose edge runs back along its own */
    uint8_t *grades; /* of the pair on each corner's edge */
};

void pt_bvh_leaf_points(const struct pt_vec3 *corners, struct pt_bvh_leaf leaf,
                        struct pt_vec3 points[4])
{
    points[0] = corners[leaf.corners[0]];
    points[1] = corners[pt_corner_next(leaf.corners[0])];
    points[2] = corners[pt_corner_previous(leaf.corners[0])];
    points[3] =
        leaf.corners[1] == PT_BVH_NONE ? points[0] : corners[pt_corner_previous(leaf.corners[1])];
}

static bool find_twins(struct pt_arena *scratch, struct pairing *pairing, struct pt_error *err)
{
    uint32_t count = pairing->corner_count;
    uint32_t *vertex_of = pt_weld(scratch, pairing->corners, count, 3, err);
    /* Each vertex is its own first corner, and heads a list of the others so far. */
    uint32_t *following = vertex_of ? PT_NEW(scratch, uint32_t, count, err) : NULL;
    if (!following || !(pairing->twins = PT_NEW(scratch, uint32_t, count, err)))
        return false;
    for (uint32_t corner = 0; corner < count; corner++) {
        uint32_t from = vertex_of[corner], other = vertex_of[pt_corner_next(corner)];
        pairing->twins[corner] = PT_BVH_NONE;
        for (int i = 0; other < corner - corner % 3 && i < MOST_AROUND_VERTEX; i++) {
            if (vertex_of[pt_corner_next(other)] == from) {
                pairing->twins[corner] = other;
                break;
            }
            other = following[other];
        }
        if (corner % 3 < 2)
            continue;
        for (uint32_t own = corner - 2; own <= corner; own++) {
            following[own] = vertex_of[own] == own ? PT_BVH_NONE : following[vertex_of[own]];
            if (vertex_of[own] != own)
                following[vertex_of[own]] = own;
        }
    }
    return true;
}

static uint8_t grade(const struct pairing *pairing, uint32_t corner)
{
    uint32_t twin = pairing->twins[corner];
    if (twin == PT_BVH_NONE ||
        (pairing->alone && (pairing->alone[corner / 3] || pairing->alone[twin / 3])))
        return UNFIT;
    const struct pt_vec3 *corners = pairing->corners;
    struct pt_box edge =
        pt_box_with((struct pt_box){corners[corner], corners[corner]}, corners[twin]);
    struct pt_box own = pt_box_with(edge, corners[pt_corner_previous(corner)]);
    struct pt_box other = pt_box_with(edge, corners[pt_corner_previous(twin)]);
    float apart = pt_box_half_area(own) + pt_box_half_area(other);
    float together = pt_box_half_area(pt_box_join(own, other));
    if (!(together < apart))
        return UNFIT;
    int found = (int)((2 * together / apart - 1) * GRADES);
    return (uint8_t)PT_CLAMP(found, 0, GRADES - 1);
}

static uint32_t choose(const struct pairing *pairing, bool *taken, struct pt_bvh_leaf *pairs)
{
    uint32_t count = 0;
    const uint8_t *grades = pairing->grades, *end = grades + pairing->corner_count;
    for (int wanted = 0; wanted < GRADES; wanted++) {
        for (const uint8_t *at = grades; (at = memchr(at, wanted, end - at)); at++) {
            uint32_t corner = (uint32_t)(at - grades), twin = pairing->twins[corner];
            if (taken[corner / 3] || taken[twin / 3])
                continue;
            taken[corner / 3] = taken[twin / 3] = true;
            pairs[count++] = (struct pt_bvh_leaf){{pt_corner_next(corner), twin}};
        }
    }
    for (uint32_t triangle = 0; triangle < pairing->corner_count / 3; triangle++)
        if (!taken[triangle])
            pairs[count++] = (struct pt_bvh_leaf){{3 * triangle, PT_BVH_NONE}};
    return count;
}

struct pt_bvh_leaf *pt_bvh_pairs(struct pt_arena *arena, const struct pt_bvh_input *input,
                                 uint32_t *pair_count, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    const uint32_t triangle_count = input->triangle_count;
    struct pairing pairing = {
        .corners = input->corners, .alone = input->alone, .corner_count = 3 * triangle_count};
    struct pt_bvh_leaf *pairs = PT_NEW(arena, struct pt_bvh_leaf, triangle_count, err);
    bool *taken = pairs ? PT_NEW(&scratch, bool, triangle_count, err) : NULL;
    bool ok = taken && find_twins(&scratch, &pairing, err) &&
              (pairing.grades = PT_NEW(&scratch, uint8_t, pairing.corner_count, err));
    for (uint32_t corner = 0; ok && corner < pairing.corner_count; corner++)
        pairing.grades[corner] = grade(&pairing, corner);
    if (ok)
        *pair_count = choose(&pairing, taken, pairs);
    pt_arena_clear(&scratch);
    return ok ? pairs : NULL;
}
