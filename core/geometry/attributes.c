/* What is done alike to all of a mesh's arrays of vertices. */
#include "geometry/mesh.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
#define ATTRIBUTE(member) {offsetof(struct pt_mesh, member), sizeof *((struct pt_mesh *)0)->member}
// clang-format on

static const struct {
    size_t offset, size;
} attributes[PT_MESH_ATTRIBUTES] = {
    ATTRIBUTE(positions),  ATTRIBUTE(normals),      ATTRIBUTE(tangents),
    ATTRIBUTE(uv_sets[0]), ATTRIBUTE(uv_sets[1]),   ATTRIBUTE(uv_sets[2]),
    ATTRIBUTE(uv_sets[3]), ATTRIBUTE(uv_sets[4]),   ATTRIBUTE(uv_sets[5]),
    ATTRIBUTE(uv_sets[6]), ATTRIBUTE(uv_sets[7]),   ATTRIBUTE(uvs),
    ATTRIBUTE(colors),     ATTRIBUTE(added_colors), ATTRIBUTE(source_vertices),
};

size_t pt_mesh_attribute_size(int attribute)
{
    return attributes[attribute].size;
}

void *pt_mesh_attribute(const struct pt_mesh *mesh, int attribute)
{
    void *items;
    memcpy(&items, (const char *)mesh + attributes[attribute].offset, sizeof items);
    return items;
}

void pt_mesh_set_attribute(struct pt_mesh *mesh, int attribute, void *items)
{
    memcpy((char *)mesh + attributes[attribute].offset, &items, sizeof items);
}

int pt_mesh_kept_uv_set(const struct pt_mesh *mesh)
{
    for (int set = 0; mesh->uvs && set < PT_MAX_UV_SETS; set++)
        if (mesh->uv_sets[set] == mesh->uvs)
            return set;
    return -1;
}

int pt_mesh_uv_set_count(const struct pt_mesh *mesh)
{
    int count = PT_MAX_UV_SETS;
    while (count && !mesh->uv_sets[count - 1])
        count--;
    return count;
}

void pt_mesh_recount_missing_uvs(struct pt_mesh *mesh)
{
    if (!mesh->triangles_without_uvs)
        return;
    mesh->triangles_without_uvs = 0;
    for (size_t t = 0; mesh->uvs && t < mesh->triangle_count; t++) {
        bool missing = true;
        for (size_t i = 3 * t; i < 3 * t + 3; i++)
            missing &= mesh->uvs[mesh->indices[i]].x == 0 && mesh->uvs[mesh->indices[i]].y == 0;
        mesh->triangles_without_uvs += missing;
    }
}

bool pt_mesh_number_vertices(struct pt_arena *arena, struct pt_mesh *mesh, struct pt_error *err)
{
    if (mesh->source_vertices)
        return true;
    mesh->source_vertices = PT_NEW(arena, uint32_t, mesh->vertex_count, err);
    for (uint32_t i = 0; mesh->source_vertices && i < mesh->vertex_count; i++)
        mesh->source_vertices[i] = i;
    return mesh->source_vertices != NULL;
}

static void *gather(struct pt_arena *arena, const float *items, size_t size, const uint32_t *listed,
                    uint32_t count, struct pt_error *err)
{
    size_t words = size / sizeof *items;
    float *copies = pt_alloc(arena, count, size, err);
    for (size_t i = 0; copies && i < count; i++)
        for (size_t k = 0; k < words; k++)
            memcpy(&copies[i * words + k], &items[listed[i] * words + k], sizeof *items);
    return copies;
}

bool pt_mesh_gather(struct pt_arena *arena, const struct pt_mesh *from,
                    const uint32_t *source_vertex, uint32_t count, struct pt_mesh *to,
                    struct pt_error *err)
{
    struct pt_mesh mesh = *from;
    int kept = pt_mesh_kept_uv_set(from);
    mesh.vertex_count = count;
    mesh.indices = NULL;
    mesh.uvs = kept < 0 ? mesh.uvs : NULL;
    for (int i = 0; i < PT_MESH_ATTRIBUTES; i++) {
        void *items = pt_mesh_attribute(&mesh, i);
        if (items && !(items = gather(arena, items, attributes[i].size, source_vertex, count, err)))
            return false;
        pt_mesh_set_attribute(&mesh, i, items);
    }
    mesh.uvs = kept < 0 ? mesh.uvs : mesh.uv_sets[kept];
    *to = mesh;
    return true;
}

static int by_number(const void *a, const void *b)
{
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

/* Lists the vertices that the corners use, in rising order, and returns how many there are. */
static uint32_t list_used(const uint32_t *indices, size_t corners, uint32_t *marks, uint32_t *used)
{
    uint32_t count = 0, low = UINT32_MAX, high = 0;
    for (size_t i = 0; i < corners; i++) {
        if (marks[indices[i]])
            continue;
        marks[used[count++] = indices[i]] = 1;
        low = PT_MIN(low, indices[i]);
        high = PT_MAX(high, indices[i]);
    }
    /* Where they lie close together, a scan is quicker than a sort. */
    if (!count || (high - low) / 32 > count) {
        qsort(used, count, sizeof *used, by_number);
        return count;
    }
    for (uint32_t vertex = low, at = 0; at < count; vertex++)
        if (marks[vertex])
            used[at++] = vertex;
    return count;
}

bool pt_mesh_extract(struct pt_arena *arena, const struct pt_mesh *from, const uint32_t *indices,
                     uint32_t triangle_count, uint32_t *marks, struct pt_mesh *to, uint32_t **used,
                     struct pt_error *err)
{
    size_t corners = 3 * (size_t)triangle_count;
    uint32_t *renumbered = PT_NEW(arena, uint32_t, corners, err);
    *used = renumbered ? PT_NEW(arena, uint32_t, PT_MIN(corners, from->vertex_count), err) : NULL;
    if (!*used)
        return false;
    uint32_t count = list_used(indices, corners, marks, *used);
    for (uint32_t i = 0; i < count; i++)
        marks[(*used)[i]] = i;
    for (size_t i = 0; i < corners; i++)
        renumbered[i] = marks[indices[i]];
    for (uint32_t i = 0; i < count; i++)
        marks[(*used)[i]] = 0;
    if (!pt_mesh_gather(arena, from, *used, count, to, err))
        return false;
    to->indices = renumbered;
    to->triangle_count = triangle_count;
    to->parts = NULL;
    to->part_count = 0;
    pt_mesh_recount_missing_uvs(to);
    return true;
}
