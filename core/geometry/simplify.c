#include "geometry/simplify.h"

#ifdef PT_HAVE_MESHOPTIMIZER

#include "geometry/strays.h"
#include "geometry/unpinch.h"
#include "geometry/weld.h"

#include <meshoptimizer.h>

enum { MOST_ROUNDS = 12 };

/* A mean error within the limit leaves single points up to about this many times as far. */
static const float stray_factor = 2.5F;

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

/* meshoptimizer locks a position that has three vertices, even if no triangle uses two of them. */
static const struct pt_vec3 *hold(struct pt_arena *arena, const struct pt_mesh *mesh,
                                  const bool *held, uint32_t *count, struct pt_error *err)
{
    uint32_t more = 0;
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        more += 2 * held[v];
    *count = mesh->vertex_count;
    if (!more)
        return mesh->positions;
    struct pt_vec3 *positions = PT_NEW(arena, struct pt_vec3, *count + (size_t)more, err);
    for (uint32_t v = 0; positions && v < mesh->vertex_count; v++) {
        positions[v] = mesh->positions[v];
        for (int copy = 0; held[v] && copy < 2; copy++)
            positions[(*count)++] = positions[v];
    }
    return positions;
}

static bool collapse(struct simplification *work, const bool *held,
                     const struct pt_simplify_options *options, float *error, struct pt_error *err)
{
    struct pt_mesh *mesh = &work->mesh;
    const uint32_t *indices = mesh->indices;
    size_t corners = 3 * (size_t)mesh->triangle_count, stride = sizeof *mesh->positions;
    uint32_t count;
    const struct pt_vec3 *positions = hold(&work->scratch, mesh, held, &count, err);
    if (!positions || !(mesh->indices = PT_NEW(&work->scratch, uint32_t, corners, err)) ||
        !(work->part_of = pt_copy(&work->scratch, work->part_of, mesh->vertex_count,
                                  sizeof *work->part_of, err)))
        return false;
    const float scale = meshopt_simplifyScale(&positions->x, count, stride);
    corners = meshopt_simplify(mesh->indices, indices, corners, &positions->x, count, stride,
                               3 * (size_t)PT_MIN(options->triangles, mesh->triangle_count),
                               fminf(options->error / scale, 1),
                               options->lock_border ? meshopt_SimplifyLockBorder : 0, error);
    mesh->triangle_count = corners / 3;
    *error *= scale;
    return true;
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

/* meshoptimizer's error is a mean over the faces around a vertex, which lets a thin bar fold away
 * unnoticed. So under a limit, what has strayed is held in place, and it is tried again. */
bool pt_mesh_simplify(struct pt_arena *arena, const struct pt_mesh *from,
                      const struct pt_simplify_options *options, struct pt_mesh *to, float *error,
                      struct pt_error *err)
{
    struct simplification full = {0}, work = {0};
    struct pt_simplify_options own = *options;
    const struct pt_box box = pt_mesh_bounds(from);
    own.error *= own.relative ? pt_length(pt_sub(box.high, box.low)) : 1;
    bool manifold = false, *held = NULL;
    bool ok = separate_parts(&full, from, err) && weld_equal_vertices(&full, err) &&
              pt_mesh_is_manifold(&full.mesh, &manifold, err) &&
              (held = PT_NEW(&full.scratch, bool, full.mesh.vertex_count, err));
    for (uint32_t round = 1, added = 1; ok && added; round++) {
        pt_arena_clear(&work.scratch);
        work.mesh = full.mesh;
        work.part_of = full.part_of;
        added = 0;
        ok = collapse(&work, held, &own, error, err) && compact(&work, err) &&
             count_parts(&work, err) &&
             (!manifold || pt_mesh_unpinch(&work.scratch, &work.mesh, err)) &&
             (isinf(own.error) || round == MOST_ROUNDS ||
              pt_mark_strays(&full.mesh, &work.mesh, stray_factor * own.error, held, &added, err));
    }
    ok = ok && copy_out(arena, &work.mesh, to, err);
    pt_arena_clear(&work.scratch);
    pt_arena_clear(&full.scratch);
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
