/* Which triangles hang together in the atlas, and along which edges the surface is cut. */
#include "atlas/survey.h"

#include "base/sets.h"
#include "geometry/edges.h"
#include "geometry/weld.h"

/* Normals that differ by more than about 8 degrees make a crease, where a step is no fault. */
static const float smooth_cosine = 0.99F;

/* For each vertex, the lowest-numbered one that is the same: on the surface, and in the atlas too.
 */
struct twins {
    uint32_t *in_space, *in_atlas;
    const uint32_t *labels;
};

/* Vertices with different labels are never twins. It is 0 for what is not baked. */
static uint32_t *label_vertices(struct pt_arena *scratch, const struct pt_instanced_view *view,
                                const struct pt_scene_layout *layout, struct pt_error *err)
{
    uint32_t *labels = PT_NEW(scratch, uint32_t, view->mesh.vertex_count, err);
    if (!labels)
        return NULL;
    PT_EACH_BAKED_PIECE (piece, view) {
        const uint32_t *corners = view->mesh.indices + 3 * (size_t)piece->first_triangle;
        const uint32_t label = piece->frame
                                   ? 2 * view->scene->instances[piece->instance].mesh + 2
                                   : 2 * pt_layout_use(layout, piece->instance).surround + 1;
        const size_t count = labels[*corners] ? 0 : 3 * (size_t)piece->triangle_count;
        for (size_t i = 0; i < count; i++)
            labels[corners[i]] = label;
    }
    return labels;
}

static bool find_twins(struct pt_arena *scratch, const struct pt_mesh *mesh, struct twins *twins,
                       struct pt_error *err)
{
    struct pt_vec4 *keys = PT_NEW(scratch, struct pt_vec4, mesh->vertex_count, err);
    if (!keys)
        return false;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        const struct pt_vec3 at = mesh->positions[v];
        keys[v] = (struct pt_vec4){at.x, at.y, at.z, (float)twins->labels[v]};
    }
    if (!(twins->in_space = pt_weld(scratch, keys, mesh->vertex_count, 4, err)))
        return false;
    /* A float holds half of a number exactly. */
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        keys[v] =
            (struct pt_vec4){(float)(twins->in_space[v] >> 16),
                             (float)(twins->in_space[v] & 0xffff), mesh->uvs[v].x, mesh->uvs[v].y};
    return (twins->in_atlas = pt_weld(scratch, keys, mesh->vertex_count, 4, err)) != NULL;
}

/* `parents` starts as the twins in the atlas, and is used up. */
static void label_charts(struct pt_atlas *atlas, uint32_t *parents)
{
    const struct pt_mesh *mesh = &atlas->view.mesh;
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++)
        pt_set_join(parents, mesh->indices[corner], mesh->indices[pt_corner_next(corner)]);
    for (size_t t = 0; t < mesh->triangle_count; t++)
        atlas->chart_of[t] = pt_set_root(parents, mesh->indices[3 * t]);
}

static bool is_seam(const struct pt_mesh *mesh, struct twins twins, const struct pt_seam *seam)
{
    bool cut = false;
    for (int end = 0; end < 2; end++) {
        uint32_t a = seam->vertices[0][end], b = seam->vertices[1][end];
        if (twins.in_space[a] != twins.in_space[b] ||
            pt_dot(mesh->normals[a], mesh->normals[b]) < smooth_cosine)
            return false;
        cut |= twins.in_atlas[a] != twins.in_atlas[b];
    }
    return cut;
}

static bool find_seams(struct pt_arena *arena, struct pt_arena *scratch, struct pt_atlas *atlas,
                       struct twins twins, struct pt_error *err)
{
    const uint32_t *indices = atlas->view.mesh.indices;
    const uint32_t *others = pt_mesh_pair_edges(scratch, &atlas->view.mesh, twins.in_space, err);
    if (!others)
        return false;
    for (uint32_t a = 0; a < 3 * atlas->view.mesh.triangle_count; a++) {
        const uint32_t b = others[a];
        if (b == PT_NO_EDGE || b < a || !twins.labels[indices[a]] ||
            (indices[a] == indices[pt_corner_next(b)] && indices[b] == indices[pt_corner_next(a)]))
            continue;
        struct pt_seam seam = {
            {{indices[a], indices[pt_corner_next(a)]}, {indices[pt_corner_next(b)], indices[b]}},
            {a / 3, b / 3},
        };
        if (!is_seam(&atlas->view.mesh, twins, &seam))
            continue;
        if (!PT_RESERVE(arena, atlas->seams, atlas->seam_count + 1, err))
            return false;
        atlas->seams[atlas->seam_count++] = seam;
    }
    return true;
}

bool pt_atlas_find_charts(struct pt_arena *arena, struct pt_atlas *atlas,
                          const struct pt_scene_layout *layout, struct pt_error *err)
{
    if (atlas->chart_of)
        return true;
    struct pt_arena scratch = {0};
    struct twins twins;
    bool ok = (atlas->chart_of = PT_NEW(arena, uint32_t, atlas->view.mesh.triangle_count, err)) &&
              (twins.labels = label_vertices(&scratch, &atlas->view, layout, err)) &&
              find_twins(&scratch, &atlas->view.mesh, &twins, err) &&
              find_seams(arena, &scratch, atlas, twins, err);
    if (ok)
        label_charts(atlas, twins.in_atlas);
    pt_arena_clear(&scratch);
    return ok;
}
