#include "geometry/unwrap/twins.h"

#include <string.h>

/* An edge with more triangles than this is a seam for all of them. */
enum { MOST_AROUND_EDGE = 16 };

/* Triangles that open by less than this many radians lie on each other. */
#define FOLDED 0.02

enum end { LOWER, HIGHER };

static uint32_t vertex_at(const struct pt_surface *surface, const uint32_t *welded, uint32_t corner)
{
    return welded[surface->mesh->indices[pt_surface_corner(surface, corner)]];
}

/* The angle between the fronts of two triangles on one edge: pi where they lie flat. */
static double opening(const struct pt_surface *surface, uint32_t edge, uint32_t other)
{
    struct pt_vec3 a = pt_surface_normal(surface, edge / 3);
    struct pt_vec3 b = pt_surface_normal(surface, other / 3);
    struct pt_vec3 axis = pt_normalize(pt_surface_edge(surface, edge));
    return PT_PI + atan2f(pt_dot(pt_cross(a, b), axis), pt_dot(a, b) + 0.0F);
}

/* Of the free edges that run back along `edge`, the first that its triangle's front faces. So the
 * two sides of a double-sided sheet stay apart, as do the floors on either side of a wall. */
static uint32_t facing_edge(const struct pt_surface *surface, const uint32_t *welded,
                            const uint32_t *around, size_t count, uint32_t edge)
{
    uint32_t best = PT_UNWRAP_NONE;
    double least = 2 * PT_PI;
    for (size_t i = 0; i < count; i++) {
        uint32_t other = around[i];
        if (surface->twins[other] != PT_UNWRAP_NONE || other / 3 == edge / 3 ||
            vertex_at(surface, welded, other) == vertex_at(surface, welded, edge))
            continue;
        double angle = opening(surface, edge, other);
        if (angle > FOLDED && angle < least - FOLDED) {
            least = angle;
            best = other;
        }
    }
    return best;
}

static void pair_edges(struct pt_surface *surface, const uint32_t *welded, const uint32_t *around,
                       size_t count)
{
    if (count > MOST_AROUND_EDGE)
        return;
    for (size_t i = 0; i + 1 < count; i++) {
        uint32_t edge = around[i];
        if (surface->twins[edge] != PT_UNWRAP_NONE)
            continue;
        uint32_t other = facing_edge(surface, welded, around, count, edge);
        if (other == PT_UNWRAP_NONE ||
            (count > 2 && facing_edge(surface, welded, around, count, other) != edge))
            continue;
        surface->twins[edge] = other;
        surface->twins[other] = edge;
    }
}

static uint32_t end_of(const struct pt_surface *surface, const uint32_t *welded, uint32_t edge,
                       enum end end)
{
    uint32_t a = vertex_at(surface, welded, edge),
             b = vertex_at(surface, welded, pt_corner_next(edge));
    return end == LOWER ? PT_MIN(a, b) : PT_MAX(a, b);
}

/* A stable counting sort. `starts` is scratch, with one more item than the mesh has vertices. */
static void sort_edges(const struct pt_surface *surface, const uint32_t *welded, enum end end,
                       uint32_t *starts, const uint32_t *from, uint32_t *to, uint32_t count)
{
    uint32_t vertex_count = surface->mesh->vertex_count;
    memset(starts, 0, (vertex_count + (size_t)1) * sizeof *starts);
    for (uint32_t i = 0; i < count; i++)
        starts[end_of(surface, welded, from[i], end) + 1]++;
    for (uint32_t v = 0; v < vertex_count; v++)
        starts[v + 1] += starts[v];
    for (uint32_t i = 0; i < count; i++)
        to[starts[end_of(surface, welded, from[i], end)]++] = from[i];
}

static bool find(struct pt_arena *scratch, struct pt_surface *surface, const uint32_t *welded,
                 struct pt_error *err)
{
    uint32_t *starts = PT_NEW(scratch, uint32_t, surface->mesh->vertex_count + (size_t)1, err);
    uint32_t *edges = PT_NEW(scratch, uint32_t, 3 * (size_t)surface->count, err);
    uint32_t *half_sorted = PT_NEW(scratch, uint32_t, 3 * (size_t)surface->count, err);
    if (!starts || !edges || !half_sorted)
        return false;
    uint32_t count = 0;
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++)
        if (surface->twins[edge] == PT_UNWRAP_NONE)
            edges[count++] = edge;
    sort_edges(surface, welded, HIGHER, starts, edges, half_sorted, count);
    sort_edges(surface, welded, LOWER, starts, half_sorted, edges, count);
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        uint32_t lower = end_of(surface, welded, edges[first], LOWER);
        uint32_t higher = end_of(surface, welded, edges[first], HIGHER);
        while (end < count && end_of(surface, welded, edges[end], LOWER) == lower &&
               end_of(surface, welded, edges[end], HIGHER) == higher)
            end++;
        pair_edges(surface, welded, edges + first, end - first);
    }
    return true;
}

bool pt_twins_find(struct pt_surface *surface, const uint32_t *welded, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = find(&scratch, surface, welded, err);
    pt_arena_clear(&scratch);
    return ok;
}
