#include "geometry/simplify.h"

#ifdef PT_HAVE_MESHOPTIMIZER

#include "geometry/unpinch.h"
#include "geometry/weld.h"

#include <meshoptimizer.h>

struct simplification {
    struct pt_arena scratch;
    struct pt_mesh mesh;
    uint32_t *part_of; /* each vertex */
};

bool pt_simplify_available(struct pt_error *err)
{
    (void)err;
    return true;
}

/* Each part gets vertices of its own, so that its border is a seam. */
static bool separate_parts(struct simplification *work, const struct pt_mesh *from,
                           struct pt_error *err)
{
    uint64_t *parts = PT_NEW(&work->scratch, uint64_t, 3 * (size_t)from->triangle_count, err);
    if (!parts)
        return false;
    for (uint32_t i = 0; i < pt_mesh_part_count(from); i++) {
        struct pt_mesh_part part = pt_mesh_part_at(from, i);
        for (size_t corner = 0; corner < 3 * (size_t)part.triangle_count; corner++)
            parts[3 * (size_t)part.first_triangle + corner] = i;
    }
    struct pt_split split;
    if (!pt_mesh_split(&work->scratch, from, parts, &split, &work->mesh, err))
        return false;
    work->part_of = split.source_corner;
    for (uint32_t i = 0; i < split.vertex_count; i++)
        work->part_of[i] = parts[split.source_corner[i]];
    pt_free(parts);
    return true;
}

/* Leaves out the vertices that no triangle uses. */
static bool compact(struct simplification *work, struct pt_error *err)
{
    struct pt_split split;
    if (!pt_mesh_split(&work->scratch, &work->mesh, NULL, &split, &work->mesh, err))
        return false;
    for (uint32_t i = 0; i < split.vertex_count; i++)
        work->part_of[i] = work->part_of[split.source_vertex[i]];
    return true;
}

/* meshoptimizer takes any two vertices at one position for a seam, and locks more than two. */
static bool weld_equal_vertices(struct simplification *work, struct pt_error *err)
{
    const struct pt_mesh *mesh = &work->mesh;
    const uint32_t *first = pt_weld_vertices(&work->scratch, mesh, work->part_of, err);
    for (size_t i = 0; first && i < 3 * (size_t)mesh->triangle_count; i++)
        mesh->indices[i] = first[mesh->indices[i]];
    return first && compact(work, err);
}

static float collapse(struct pt_mesh *mesh, const struct pt_simplify_options *options)
{
    const float *positions = &mesh->positions->x;
    size_t stride = sizeof *mesh->positions;
    float scale = meshopt_simplifyScale(positions, mesh->vertex_count, stride), error = 0;
    const struct pt_box box = pt_mesh_bounds(mesh);
    const float most =
        options->error * (options->relative ? pt_length(pt_sub(box.high, box.low)) : 1);
    size_t corners = meshopt_simplify(
        mesh->indices, mesh->indices, 3 * (size_t)mesh->triangle_count, positions,
        mesh->vertex_count, stride, 3 * (size_t)PT_MIN(options->triangles, mesh->triangle_count),
        fminf(most / scale, 1), options->lock_border ? meshopt_SimplifyLockBorder : 0, &error);
    mesh->triangle_count = corners / 3;
    return error * scale;
}

/* The triangles that remain are still in order. */
static bool count_parts(struct simplification *work, struct pt_error *err)
{
    struct pt_mesh *mesh = &work->mesh;
    if (!mesh->parts)
        return true;
    struct pt_mesh_part *parts = PT_NEW(&work->scratch, struct pt_mesh_part, mesh->part_count, err);
    if (!parts)
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0, last = UINT32_MAX; i < mesh->triangle_count; i++) {
        uint32_t part = work->part_of[mesh->indices[3 * (size_t)i]];
        if (part != last) {
            parts[count] = mesh->parts[part];
            parts[count].first_triangle = i;
            parts[count++].triangle_count = 0;
        }
        parts[count - 1].triangle_count++;
        last = part;
    }
    mesh->parts = parts;
    mesh->part_count = count;
    return true;
}

static bool copy_out(struct pt_arena *arena, struct pt_mesh *mesh, struct pt_mesh *to,
                     struct pt_error *err)
{
    if (mesh->parts) {
        mesh->parts = pt_copy(arena, mesh->parts, mesh->part_count, sizeof *mesh->parts, err);
        if (!mesh->parts)
            return false;
    }
    struct pt_split split;
    if (!pt_mesh_split(arena, mesh, NULL, &split, to, err))
        return false;
    pt_split_free_sources(&split);
    return true;
}

bool pt_mesh_simplify(struct pt_arena *arena, const struct pt_mesh *from,
                      const struct pt_simplify_options *options, struct pt_mesh *to, float *error,
                      struct pt_error *err)
{
    struct simplification work = {0};
    bool manifold = false;
    bool ok = separate_parts(&work, from, err) && weld_equal_vertices(&work, err) &&
              pt_mesh_is_manifold(&work.mesh, &manifold, err);
    if (ok)
        *error = collapse(&work.mesh, options);
    ok = ok && compact(&work, err) && count_parts(&work, err) &&
         (!manifold || pt_mesh_unpinch(&work.scratch, &work.mesh, err)) &&
         copy_out(arena, &work.mesh, to, err);
    pt_arena_clear(&work.scratch);
    return ok;
}

#else

bool pt_simplify_available(struct pt_error *err)
{
    return pt_fail(err, PT_BAD_INPUT,
                   "this build cannot simplify meshes; install libmeshoptimizer-dev and build "
                   "proctex again");
}

bool pt_mesh_simplify(struct pt_arena *arena, const struct pt_mesh *from,
                      const struct pt_simplify_options *options, struct pt_mesh *to, float *error,
                      struct pt_error *err)
{
    (void)arena, (void)from, (void)options, (void)to, (void)error;
    return pt_simplify_available(err);
}

#endif
