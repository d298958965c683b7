#include "geometry/merge.h"

#include "base/limits.h"

#include <string.h>

struct pt_extent pt_extent_empty(void)
{
    return (struct pt_extent){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

void pt_extent_add(struct pt_extent *extent, const double point[3])
{
    for (int axis = 0; axis < 3; axis++) {
        extent->low[axis] = PT_MIN(extent->low[axis], point[axis]);
        extent->high[axis] = PT_MAX(extent->high[axis], point[axis]);
    }
}

void pt_extent_origin(const struct pt_extent *extent, double origin[3])
{
    double size = 0;
    for (int axis = 0; axis < 3; axis++)
        size = PT_MAX(size, extent->high[axis] - extent->low[axis]);
    /* A multiple of a power of two is subtracted from floats, and added again, exactly. */
    double step = size > 0 ? ldexp(1, ilogb(size)) : 1;
    for (int axis = 0; axis < 3; axis++) {
        double middle = (extent->low[axis] + extent->high[axis]) / 2;
        origin[axis] = fabs(middle) > 4 * size ? round(middle / step) * step : 0;
    }
}

/* Gives `to` room for `vertices` of each attribute that `from` has and it lacks. */
static bool add_attributes(struct pt_arena *arena, const struct pt_mesh *from, size_t vertices,
                           struct pt_mesh *to, struct pt_error *err)
{
    if (from->normals && !to->normals)
        to->normals = PT_NEW(arena, struct pt_vec3, vertices, err);
    if (from->colors && !to->colors)
        to->colors = PT_NEW(arena, struct pt_vec4, vertices, err);
    return (to->normals || !from->normals) && (to->colors || !from->colors);
}

static void append_vertex(const struct pt_mesh *from, uint32_t vertex, struct pt_mesh *to)
{
    uint32_t at = to->vertex_count++;
    struct pt_vec3 p = from->positions[vertex];
    to->positions[at] = (struct pt_vec3){(float)(from->origin[0] - to->origin[0] + p.x),
                                         (float)(from->origin[1] - to->origin[1] + p.y),
                                         (float)(from->origin[2] - to->origin[2] + p.z)};
    if (to->normals && from->normals)
        to->normals[at] = from->normals[vertex];
    if (to->colors)
        to->colors[at] = from->colors ? from->colors[vertex] : (struct pt_vec4){1, 1, 1, 1};
}

static void append(const struct pt_mesh *from, struct pt_mesh *to)
{
    uint32_t *indices = to->indices + 3 * (size_t)to->triangle_count;
    for (uint32_t i = 0; i < 3 * from->triangle_count; i++)
        indices[i] = to->vertex_count + from->indices[i];
    for (uint32_t i = 0; i < from->vertex_count; i++)
        append_vertex(from, i, to);
    to->triangle_count += from->triangle_count;
}

bool pt_mesh_merge(struct pt_arena *arena, const struct pt_mesh *meshes, size_t count,
                   struct pt_mesh *to, struct pt_error *err)
{
    size_t vertices = 0, triangles = 0;
    for (size_t i = 0; i < count; i++) {
        vertices += meshes[i].vertex_count;
        triangles += meshes[i].triangle_count;
    }
    if (triangles > PT_MAX_TRIANGLES || vertices > 3 * (size_t)PT_MAX_TRIANGLES)
        return pt_fail(err, PT_BAD_INPUT,
                       "the meshes have %zu triangles and %zu vertices together, but the limit is "
                       "%d triangles and three times as many vertices; simplify them",
                       triangles, vertices, PT_MAX_TRIANGLES);
    struct pt_mesh merged = {
        .indices = PT_NEW(arena, uint32_t, 3 * triangles, err),
        .positions = PT_NEW(arena, struct pt_vec3, vertices, err),
    };
    if (!merged.indices || !merged.positions)
        return false;
    memcpy(merged.origin, meshes[0].origin, sizeof merged.origin);
    for (size_t i = 0; i < count; i++)
        if (!add_attributes(arena, &meshes[i], vertices, &merged, err))
            return false;
    for (size_t i = 0; i < count; i++)
        append(&meshes[i], &merged);
    *to = merged;
    return true;
}
