#include "geometry/shells.h"

#include "base/sets.h"
#include "geometry/edges.h"
#include "geometry/weld.h"

#include <string.h>

#define NONE PT_NO_EDGE

/* Faces whose normals are this near, and that run the same way along an edge, lie on each other. */
static const float folded_cosine = 0.95F;

/* A patch is wound one way. It is part of its neighbour's shell, and wound against that, if they
 * clash along this share of its border. A fin that stands on an edge does not. */
static const double least_clash = 0.4;

struct shell_patch {
    double area, border, clash;
    bool reached, against;
};

struct shell_search {
    const struct pt_mesh *mesh;
    uint32_t *welded;
    uint32_t *twins; /* for each corner, the other one whose edge is the same, or NONE */
    uint32_t *stack;
    /* NULL if nothing clashes. A patch is kept at the number of its first triangle. */
    uint32_t *patch_of;
    struct shell_patch *patches;
};

static bool weld_instances(struct pt_arena *scratch, struct shell_search *search,
                           struct pt_error *err)
{
    const struct pt_mesh *mesh = search->mesh;
    const uint32_t parts = pt_mesh_part_count(mesh);
    if (pt_mesh_part_at(mesh, 0).instance == pt_mesh_part_at(mesh, parts - 1).instance)
        return (search->welded = pt_weld_positions(scratch, mesh, err)) != NULL;
    uint32_t *labels = PT_NEW(scratch, uint32_t, mesh->vertex_count, err);
    for (const struct pt_mesh_part *part = mesh->parts; labels && part < mesh->parts + parts;
         part++)
        for (size_t i = 0; i < 3 * (size_t)part->triangle_count; i++)
            labels[mesh->indices[3 * (size_t)part->first_triangle + i]] = part->instance;
    const struct pt_mesh bare = {.positions = mesh->positions, .vertex_count = mesh->vertex_count};
    return labels && (search->welded = pt_weld_vertices(scratch, &bare, labels, err));
}

static uint32_t vertex_at(const struct shell_search *search, uint32_t corner)
{
    return search->welded[search->mesh->indices[corner]];
}

static bool clashes(const struct shell_search *search, uint32_t corner)
{
    return search->twins[corner] != NONE &&
           vertex_at(search, corner) == vertex_at(search, search->twins[corner]);
}

static void measure_patches(const struct shell_search *search)
{
    const struct pt_mesh *mesh = search->mesh;
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const uint32_t own = corner / 3, twin = search->twins[corner];
        struct shell_patch *patch = &search->patches[search->patch_of[own]];
        const float length =
            pt_length(pt_sub(mesh->positions[mesh->indices[corner]],
                             mesh->positions[mesh->indices[pt_corner_next(corner)]]));
        patch->area += corner % 3 ? 0 : pt_mesh_face_area(mesh, own);
        if (twin != NONE && search->patch_of[twin / 3] == search->patch_of[own])
            continue;
        patch->border += length;
        if (twin != NONE && pt_dot(pt_mesh_face_normal(mesh, own),
                                   pt_mesh_face_normal(mesh, twin / 3)) < folded_cosine)
            patch->clash += length;
    }
}

/* Parts the twins that clash, unless one side is the other's, turned over. */
static bool settle_clashes(struct pt_arena *scratch, struct shell_search *search,
                           struct pt_error *err)
{
    const uint32_t count = search->mesh->triangle_count;
    uint32_t first = 0;
    while (first < 3 * count && !clashes(search, first))
        first++;
    if (first == 3 * count)
        return true;
    uint32_t *patch_of = search->patch_of = PT_NEW(scratch, uint32_t, count, err);
    if (!patch_of || !(search->patches = PT_NEW(scratch, struct shell_patch, count, err)))
        return false;
    for (uint32_t t = 0; t < count; t++)
        patch_of[t] = t;
    for (uint32_t corner = 0; corner < 3 * count; corner++)
        if (search->twins[corner] < corner && !clashes(search, corner))
            pt_set_join(patch_of, corner / 3, search->twins[corner] / 3);
    for (uint32_t t = 0; t < count; t++)
        patch_of[t] = patch_of[patch_of[t]];
    measure_patches(search);
    for (uint32_t corner = first; corner < 3 * count; corner++) {
        if (!clashes(search, corner))
            continue;
        const uint32_t twin = search->twins[corner];
        const struct shell_patch *a = &search->patches[patch_of[corner / 3]],
                                 *b = &search->patches[patch_of[twin / 3]];
        const struct shell_patch *smaller = a->area < b->area ? a : b;
        if (a == b || smaller->clash < least_clash * smaller->border)
            search->twins[corner] = search->twins[twin] = NONE;
    }
    return true;
}

/* A patch keeps the side that it is first reached with. */
static bool reach(const struct shell_search *search, uint32_t triangle, bool against)
{
    struct shell_patch *patch =
        search->patches ? &search->patches[search->patch_of[triangle]] : NULL;
    if (patch && !patch->reached)
        *patch = (struct shell_patch){.reached = true, .against = against};
    return patch && patch->against;
}

/* The shell has its box. */
static void add_triangle(const struct pt_mesh *mesh, uint32_t triangle, bool against,
                         struct pt_shell *shell)
{
    const uint32_t *corners = mesh->indices + 3 * (size_t)triangle;
    const struct pt_vec3 *at = mesh->positions, first = at[corners[0]];
    const struct pt_vec3 normal =
        pt_cross(pt_sub(at[corners[1]], first), pt_sub(at[corners[2]], first));
    const double area = pt_mesh_face_area(mesh, triangle), side = against ? -1 : 1;
    shell->triangle_count++;
    shell->area += area;
    shell->area_against += against ? area : 0;
    shell->upward += side * normal.y / 2;
    shell->volume += side * pt_dot(normal, pt_sub(first, pt_box_centre(shell->box))) / 6;
}

/* Finds the shell's triangles, and leaves them in the stack. */
static void flood(const struct shell_search *search, struct pt_shells *shells,
                  struct pt_shell *shell)
{
    const struct pt_mesh *mesh = search->mesh;
    uint32_t count = 0;
    search->stack[count++] = shell->first_triangle;
    shells->shell_of[shell->first_triangle] = shells->count;
    reach(search, shell->first_triangle, false);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t own = search->stack[i];
        for (uint32_t corner = 3 * own; corner < 3 * own + 3; corner++) {
            const uint32_t twin = search->twins[corner], other = twin / 3;
            shell->box = pt_box_with(shell->box, mesh->positions[mesh->indices[corner]]);
            shell->closed &= twin != NONE;
            if (twin == NONE || shells->shell_of[other] != NONE)
                continue;

            shells->shell_of[other] = shells->count;
            shells->against[other] = reach(search, other, !shells->against[own]);
            search->stack[count++] = other;
        }
    }
    for (uint32_t i = 0; i < count; i++)
        add_triangle(mesh, search->stack[i], shells->against[search->stack[i]], shell);
}

static bool find_shells(struct pt_arena *arena, const struct shell_search *search,
                        struct pt_shells *shells, struct pt_error *err)
{
    memset(shells->shell_of, 0xff, search->mesh->triangle_count * sizeof *shells->shell_of);
    for (uint32_t t = 0; t < search->mesh->triangle_count; t++) {
        if (shells->shell_of[t] != NONE)
            continue;
        if (!PT_RESERVE(arena, shells->items, shells->count + 1, err))
            return false;
        struct pt_shell *shell = &shells->items[shells->count];
        *shell = (struct pt_shell){.first_triangle = t, .closed = true, .box = pt_box_empty()};
        flood(search, shells, shell);
        shells->count++;
        if (shell->area_against <= shell->area / 2)
            continue;
        shell->area_against = shell->area - shell->area_against;
        shell->upward *= -1;
        shell->volume *= -1;
        for (uint32_t i = 0; i < shell->triangle_count; i++)
            shells->against[search->stack[i]] ^= true;
    }
    return true;
}

bool pt_mesh_find_shells(struct pt_arena *arena, const struct pt_mesh *mesh,
                         struct pt_shells *shells, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct shell_search search = {.mesh = mesh};
    *shells = (struct pt_shells){0};
    bool ok = (shells->shell_of = PT_NEW(arena, uint32_t, mesh->triangle_count, err)) &&
              (shells->against = PT_NEW(arena, bool, mesh->triangle_count, err)) &&
              (search.stack = PT_NEW(&scratch, uint32_t, mesh->triangle_count, err)) &&
              weld_instances(&scratch, &search, err) &&
              (search.twins = pt_mesh_pair_edges(&scratch, mesh, search.welded, err)) &&
              settle_clashes(&scratch, &search, err) && find_shells(arena, &search, shells, err);
    pt_arena_clear(&scratch);
    return ok;
}
