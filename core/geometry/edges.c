#include "geometry/edges.h"

#include <stdlib.h>
#include <string.h>

static int by_value(const void *first, const void *second)
{
    const uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Each of a vertex's edges is its other end, and below that its corner. */
static void pair_edges(uint64_t *edges, uint32_t count, uint32_t *twins)
{
    enum { FEW = 24 };
    if (count > FEW)
        qsort(edges, count, sizeof *edges, by_value);
    for (uint32_t i = 1; count <= FEW && i < count; i++) {
        const uint64_t edge = edges[i];
        uint32_t at = i;
        for (; at > 0 && edges[at - 1] > edge; at--)
            edges[at] = edges[at - 1];
        edges[at] = edge;
    }
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && edges[end] >> 32 == edges[first] >> 32)
            end++;
        if (end - first == 2) {
            twins[(uint32_t)edges[first]] = (uint32_t)edges[first + 1];
            twins[(uint32_t)edges[first + 1]] = (uint32_t)edges[first];
        }
    }
}

uint32_t *pt_mesh_pair_edges(struct pt_arena *arena, const struct pt_mesh *mesh,
                             const uint32_t *welded, struct pt_error *err)
{
    const uint32_t corners = 3 * mesh->triangle_count, *indices = mesh->indices;
    uint32_t *twins = PT_NEW(arena, uint32_t, corners, err);
    uint32_t *starts = twins ? PT_NEW(arena, uint32_t, mesh->vertex_count + (size_t)2, err) : NULL;
    uint64_t *edges = starts ? PT_NEW(arena, uint64_t, corners, err) : NULL;
    if (!edges)
        return NULL;
    memset(twins, 0xff, corners * sizeof *twins);
    for (uint32_t i = 0; i < corners; i++) {
        const uint32_t a = welded[indices[i]], b = welded[indices[pt_corner_next(i)]];
        starts[PT_MIN(a, b) + 2]++;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        starts[v + 2] += starts[v + 1];
    for (uint32_t i = 0; i < corners; i++) {
        const uint64_t a = welded[indices[i]], b = welded[indices[pt_corner_next(i)]];
        edges[starts[PT_MIN(a, b) + 1]++] = PT_MAX(a, b) << 32 | i;
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        pair_edges(edges + starts[v], starts[v + 1] - starts[v], twins);
    pt_free(edges);
    pt_free(starts);
    return twins;
}
