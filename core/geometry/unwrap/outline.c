#include "geometry/unwrap/outline.h"

#include <stdlib.h>

/* Edges nearer than this could cross once their ends are rounded to floats. */
#define TOUCHING (PT_SURFACE_THINNEST / 10)
/* Filtering mixes what lies within this many texels, which must then be near on the surface too. */
#define FILTER_REACH 2.0
#define FAR_ON_SURFACE 6.0
/* One length or area must beat another by this factor, so that rounding does not settle ties. */
#define CLEARLY 1.001

enum { TRIED_EDGES = 24, TRIED_ANGLES = 15 };

struct stroke {
    double left;
    uint32_t edge;
};

static int compare_strokes(const void *a, const void *b)
{
    double left_a = ((const struct stroke *)a)->left, left_b = ((const struct stroke *)b)->left;
    return (left_a > left_b) - (left_a < left_b);
}

static bool is_too_near(const struct pt_patch *patch, uint32_t edge, uint32_t corner)
{
    const struct pt_surface *surface = patch->surface;
    struct pt_segment segment = pt_patch_edge(patch, edge);
    struct pt_point along = pt_point_sub(segment.to, segment.from);
    struct pt_point offset = pt_point_sub(patch->points[patch->vertices[corner]], segment.from);
    double share = pt_point_dot(offset, along) / pt_point_dot(along, along);
    share = PT_CLAMP(share, 0, 1);
    double distance = pt_point_length(pt_point_sub(offset, pt_point_scale(along, share)));
    if (distance < TOUCHING || distance > FILTER_REACH * surface->texel)
        return distance < TOUCHING;
    struct pt_vec3 apart = pt_sub(pt_surface_span(surface, edge, corner),
                                  pt_scale(pt_surface_edge(surface, edge), (float)share));
    return pt_length(apart) > FAR_ON_SURFACE * surface->texel;
}

/* Whether the ends of `b` are on either side of the line through `a`. */
static bool straddles(struct pt_segment a, struct pt_segment b)
{
    struct pt_point along = pt_point_sub(a.to, a.from);
    return pt_point_cross(along, pt_point_sub(b.from, a.from)) *
               pt_point_cross(along, pt_point_sub(b.to, a.from)) <
           0;
}

static bool edges_meet(const struct pt_patch *patch, uint32_t edge, uint32_t other)
{
    struct pt_segment a = pt_patch_edge(patch, edge), b = pt_patch_edge(patch, other);
    double reach = FILTER_REACH * patch->surface->texel;
    if (PT_MIN(a.from.y, a.to.y) > PT_MAX(b.from.y, b.to.y) + reach ||
        PT_MIN(b.from.y, b.to.y) > PT_MAX(a.from.y, a.to.y) + reach)
        return false;
    if (patch->vertices[edge] == patch->vertices[pt_corner_next(other)] ||
        patch->vertices[other] == patch->vertices[pt_corner_next(edge)])
        return false;
    return (straddles(a, b) && straddles(b, a)) || is_too_near(patch, edge, other) ||
           is_too_near(patch, edge, pt_corner_next(other)) || is_too_near(patch, other, edge) ||
           is_too_near(patch, other, pt_corner_next(edge));
}

/* Sweeps along X. */
static bool has_crossing(const struct pt_patch *patch, struct stroke *strokes)
{
    for (uint32_t i = 0; i < patch->outline_count; i++) {
        struct pt_segment segment = pt_patch_edge(patch, patch->outline[i]);
        strokes[i] = (struct stroke){PT_MIN(segment.from.x, segment.to.x), patch->outline[i]};
    }
    qsort(strokes, patch->outline_count, sizeof *strokes, compare_strokes);
    for (uint32_t i = 0; i < patch->outline_count; i++) {
        struct pt_segment segment = pt_patch_edge(patch, strokes[i].edge);
        double right = PT_MAX(segment.from.x, segment.to.x) + FILTER_REACH * patch->surface->texel;
        for (uint32_t k = i + 1; k < patch->outline_count && strokes[k].left <= right; k++)
            if (edges_meet(patch, strokes[i].edge, strokes[k].edge))
                return true;
    }
    return false;
}

/* `following` is scratch, with room for each vertex. */
static uint32_t count_outer_loops(const struct pt_patch *patch, uint32_t *following)
{
    for (uint32_t i = 0; i < patch->outline_count; i++)
        following[patch->vertices[patch->outline[i]]] =
            patch->vertices[pt_corner_next(patch->outline[i])];
    uint32_t outer = 0;
    for (uint32_t i = 0; i < patch->outline_count; i++) {
        uint32_t vertex = patch->vertices[patch->outline[i]];
        struct pt_point start = patch->points[vertex];
        double area = 0;
        while (following[vertex] != PT_UNWRAP_NONE) {
            uint32_t next = following[vertex];
            area += pt_point_cross(pt_point_sub(patch->points[vertex], start),
                                   pt_point_sub(patch->points[next], start));
            following[vertex] = PT_UNWRAP_NONE;
            vertex = next;
        }
        outer += area > 0;
    }
    return outer;
}

bool pt_outline_is_simple(struct pt_arena *scratch, const struct pt_patch *patch, bool *simple,
                          struct pt_error *err)
{
    struct stroke *strokes = PT_NEW(scratch, struct stroke, patch->outline_count, err);
    uint32_t *following = PT_NEW(scratch, uint32_t, patch->vertex_count, err);
    if (!strokes || !following)
        return false;
    *simple = count_outer_loops(patch, following) == 1 && !has_crossing(patch, strokes);
    return true;
}

struct frame {
    struct pt_point turn, low, size;
};

static struct frame frame_at(const struct pt_patch *patch, struct pt_point turn)
{
    struct pt_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (uint32_t i = 0; i < patch->outline_count; i++) {
        struct pt_point point = pt_point_turn(pt_patch_edge(patch, patch->outline[i]).from, turn);
        low = (struct pt_point){PT_MIN(low.x, point.x), PT_MIN(low.y, point.y)};
        high = (struct pt_point){PT_MAX(high.x, point.x), PT_MAX(high.y, point.y)};
    }
    return (struct frame){turn, low, pt_point_sub(high, low)};
}

static void try_direction(const struct pt_patch *patch, struct pt_point along, struct frame *best)
{
    struct frame frame = frame_at(patch, pt_point_unit((struct pt_point){along.x, -along.y}));
    if (frame.size.x * frame.size.y * CLEARLY < best->size.x * best->size.y)
        *best = frame;
}

static struct pt_point farthest_from(const struct pt_patch *patch, struct pt_point start)
{
    struct pt_point farthest = start;
    double most = 0;
    for (uint32_t i = 0; i < patch->outline_count; i++) {
        struct pt_point point = pt_patch_edge(patch, patch->outline[i]).from;
        double distance = pt_point_length(pt_point_sub(point, start));
        if (distance > most * CLEARLY) {
            most = distance;
            farthest = point;
        }
    }
    return farthest;
}

struct pt_point pt_outline_align(struct pt_patch *patch)
{
    struct frame best = {.turn = {1, 0}, .size = {INFINITY, INFINITY}};
    /* Edges come first: a straight side is best along a row of texels. */
    uint32_t stride = patch->outline_count / TRIED_EDGES + 1;
    for (uint32_t i = 0; i < patch->outline_count; i += stride) {
        struct pt_segment segment = pt_patch_edge(patch, patch->outline[i]);
        try_direction(patch, pt_point_sub(segment.to, segment.from), &best);
    }
    struct pt_point end = farthest_from(patch, pt_patch_edge(patch, patch->outline[0]).from);
    struct pt_point diameter = pt_point_sub(farthest_from(patch, end), end);
    for (int i = 0; i < TRIED_ANGLES && patch->outline_count > 4; i++) {
        double angle = PT_PI / 2 * i / TRIED_ANGLES;
        try_direction(patch, pt_point_turn(diameter, (struct pt_point){cos(angle), sin(angle)}),
                      &best);
    }
    if (best.size.y > best.size.x * CLEARLY)
        best = frame_at(patch, (struct pt_point){-best.turn.y, best.turn.x});
    for (uint32_t v = 0; v < patch->vertex_count; v++)
        patch->points[v] = pt_point_sub(pt_point_turn(patch->points[v], best.turn), best.low);
    return best.size;
}
