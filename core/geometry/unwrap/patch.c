#include "geometry/unwrap/patch.h"

#include <string.h>

static struct pt_shape shape_of(const struct pt_surface *surface, uint32_t triangle)
{
    struct pt_vec3 edges[3];
    int longest = 0;
    for (int k = 0; k < 3; k++) {
        edges[k] = pt_surface_edge(surface, 3 * triangle + k);
        if (pt_dot(edges[k], edges[k]) > pt_dot(edges[longest], edges[longest]))
            longest = k;
    }
    struct pt_vec3 axis = pt_normalize(edges[longest]), rising = edges[(longest + 1) % 3];
    double base = fmaxf(pt_length(edges[longest]), PT_SURFACE_THINNEST);
    double height = fmaxf(pt_length(pt_cross(axis, rising)), PT_SURFACE_THINNEST);
    double back = pt_dot(axis, rising);
    struct pt_shape shape = {.area = base * height / 2};
    shape.sides[(longest + 2) % 3] = (struct pt_point){base, 0};
    shape.sides[longest] = (struct pt_point){back, height};
    shape.sides[(longest + 1) % 3] = (struct pt_point){-base - back, -height};
    return shape;
}

/* Gives a new vertex to `corner` and to the others in its fan. */
static void number_fan(struct pt_patch *patch, uint32_t corner)
{
    const uint32_t *twins = patch->surface->twins;
    uint32_t vertex = patch->vertex_count++, at = corner;
    do {
        patch->vertices[at] = vertex;
        at = twins[pt_corner_previous(at)];
    } while (at != PT_UNWRAP_NONE && at != corner);
    if (at == corner)
        return;
    for (at = corner; twins[at] != PT_UNWRAP_NONE; patch->vertices[at] = vertex)
        at = pt_corner_next(twins[at]);
}

/* Lists the triangles outward from `start`. `marks` holds no `mark` yet. */
static void spread_from(const struct pt_surface *surface, uint32_t start, uint8_t mark,
                        uint8_t *marks, uint32_t *queue)
{
    uint32_t count = 0;
    queue[count++] = start;
    marks[start] = mark;
    for (uint32_t i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++) {
            uint32_t twin = surface->twins[3 * queue[i] + k];
            if (twin != PT_UNWRAP_NONE && marks[twin / 3] != mark) {
                marks[twin / 3] = mark;
                queue[count++] = twin / 3;
            }
        }
    }
}

static bool number_vertices(struct pt_arena *arena, struct pt_patch *patch, struct pt_error *err)
{
    const struct pt_surface *surface = patch->surface;
    uint32_t *queue = PT_NEW(arena, uint32_t, surface->count, err);
    uint8_t *marks = PT_NEW(arena, uint8_t, surface->count, err);
    if (!queue || !marks)
        return false;
    spread_from(surface, 0, 1, marks, queue);
    spread_from(surface, queue[surface->count - 1], 2, marks, queue);
    memset(patch->vertices, 0xff, 3 * (size_t)surface->count * sizeof *patch->vertices);
    for (uint32_t i = 0; i < surface->count; i++)
        for (uint32_t corner = 3 * queue[i]; corner < 3 * queue[i] + 3; corner++)
            if (patch->vertices[corner] == PT_UNWRAP_NONE)
                number_fan(patch, corner);
    for (uint32_t corner = 0; corner < 3 * surface->count; corner++)
        patch->vertices[corner] = patch->vertex_count - 1 - patch->vertices[corner];
    return true;
}

bool pt_patch_create(struct pt_arena *arena, const struct pt_surface *surface,
                     struct pt_patch *patch, struct pt_error *err)
{
    *patch = (struct pt_patch){
        .surface = surface,
        .shapes = PT_NEW(arena, struct pt_shape, surface->count, err),
        .vertices = PT_NEW(arena, uint32_t, 3 * (size_t)surface->count, err),
        .outline = PT_NEW(arena, uint32_t, surface->count + (size_t)2, err),
    };
    if (!patch->shapes || !patch->vertices || !patch->outline ||
        !number_vertices(arena, patch, err))
        return false;
    for (uint32_t t = 0; t < surface->count; t++) {
        patch->shapes[t] = shape_of(surface, t);
        patch->area += patch->shapes[t].area;
    }
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++)
        if (surface->twins[edge] == PT_UNWRAP_NONE)
            patch->outline[patch->outline_count++] = edge;
    patch->points = PT_NEW(arena, struct pt_point, patch->vertex_count, err);
    return patch->points != NULL;
}
