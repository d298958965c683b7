/* The steps: connect the triangles (connect), cut them into charts that flatten (charts), join
 * those that can be (join), pack them (pack, pages), and split the vertices on seams (here). */
#include "geometry/unwrap.h"

#include "base/limits.h"
#include "geometry/unwrap/connect.h"
#include "geometry/unwrap/groups.h"
#include "geometry/unwrap/pack.h"
#include "geometry/unwrap/pages.h"
#include "geometry/weld.h"

/* No chart reaches the atlas's border, so a U of zero marks a corner that is in none. */
static bool is_charted(struct pt_vec2 uv)
{
    return uv.x > 0;
}

static bool pack(struct pt_arena *scratch, const struct pt_charts *charts,
                 const struct pt_unwrap_options *options, struct pt_vec2 *uvs,
                 struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_islands islands;
    const bool fixed = options->texel_size > 0;
    uint32_t count = 1, most = fixed ? PT_MAX_ATLASES - result->atlas_count : 1;
    struct pt_page *pages = PT_NEW(scratch, struct pt_page, most, err);
    return pages && pt_islands_find(scratch, charts, options, &islands, err) &&
           (fixed ? pt_pack_pages(scratch, &islands, pages, most, &count, err)
                  : pt_pack(scratch, &islands, pages, err)) &&
           pt_islands_place(scratch, &islands, pages, count, uvs, result, err);
}

static bool find_uvs(const struct pt_mesh *mesh, const struct pt_unwrap_options *options,
                     struct pt_vec2 *uvs, struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_surface surface;
    struct pt_charts charts;
    bool ok = pt_surface_create(&scratch, mesh, options, &surface, err) &&
              pt_progress(options->monitor, PT_UNWRAP_TASK, 0.1, err) &&
              pt_charts_cut(&scratch, &surface, options, &charts, err) &&
              pt_charts_join(&charts, options, err) &&
              pack(&scratch, &charts, options, uvs, result, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool unwrap_group(const struct pt_mesh *mesh, const struct pt_unwrap_options *options,
                         uint32_t number, uint32_t *marks, struct pt_vec2 *uvs,
                         struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_unwrap_group group;
    uint32_t *atlas_of = result->atlas_of, first = result->atlas_count;
    bool ok = pt_unwrap_group_take(&scratch, mesh, options, number, marks, &group, err);
    result->atlas_of = group.atlas_of;
    ok = ok && find_uvs(&group.mesh, &group.options, group.uvs, result, err);
    result->atlas_of = atlas_of;
    if (ok)
        pt_unwrap_group_return(&group, mesh, uvs, atlas_of);
    for (uint32_t i = first; i < result->atlas_count; i++)
        result->atlases[i].group = number;
    pt_arena_clear(&scratch);
    return ok;
}

static bool unwrap_all(struct pt_arena *scratch, const struct pt_mesh *mesh,
                       const struct pt_unwrap_options *options, struct pt_vec2 *uvs,
                       struct pt_unwrap_result *result, struct pt_error *err)
{
    uint32_t *marks = options->groups ? PT_NEW(scratch, uint32_t, mesh->vertex_count, err) : NULL;
    bool ok = options->groups ? marks != NULL : find_uvs(mesh, options, uvs, result, err);
    for (uint32_t i = 0; ok && options->groups && i < options->group_count; i++)
        ok = unwrap_group(mesh, options, i, marks, uvs, result, err);
    double texels = 0;
    for (uint32_t i = 0; i < result->atlas_count; i++)
        texels += (double)result->atlases[i].width * result->atlases[i].height;
    result->coverage /= fmax(texels, 1);
    return ok;
}

/* Shrinks each triangle that is in no chart to a point of one: at one of its vertices if it can. */
static bool place_leftovers(struct pt_arena *scratch, const struct pt_mesh *mesh,
                            struct pt_vec2 *uvs, struct pt_error *err)
{
    struct pt_vec2 *vertex_uvs = PT_NEW(scratch, struct pt_vec2, mesh->vertex_count, err);
    if (!vertex_uvs)
        return false;
    struct pt_vec2 anywhere = {0};
    for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++)
        if (is_charted(uvs[corner]))
            anywhere = vertex_uvs[mesh->indices[corner]] = uvs[corner];
    for (uint32_t first = 0; first < 3 * mesh->triangle_count; first += 3) {
        if (is_charted(uvs[first]))
            continue;
        struct pt_vec2 uv = anywhere;
        for (uint32_t corner = first; corner < first + 3; corner++)
            if (is_charted(vertex_uvs[mesh->indices[corner]]))
                uv = vertex_uvs[mesh->indices[corner]];
        uvs[first] = uvs[first + 1] = uvs[first + 2] = uv;
    }
    return true;
}

/* `uvs` has one for each corner. */
static bool split_seams(struct pt_arena *arena, struct pt_arena *scratch,
                        const struct pt_mesh *mesh, const struct pt_vec2 *uvs, struct pt_mesh *out,
                        struct pt_error *err)
{
    const uint64_t *variants =
        pt_copy(scratch, uvs, 3 * (size_t)mesh->triangle_count, sizeof *uvs, err);
    struct pt_mesh result = *mesh;
    result.uvs = NULL;
    result.tangents = NULL;
    result.triangles_without_uvs = 0;
    struct pt_split split;
    if (!variants || !pt_mesh_split(arena, &result, variants, &split, &result, err))
        return false;
    result.uvs = PT_NEW(arena, struct pt_vec2, result.vertex_count, err);
    if (!result.uvs)
        return false;
    for (uint32_t v = 0; v < result.vertex_count; v++)
        result.uvs[v] = uvs[split.source_corner[v]];
    pt_split_free_sources(&split);
    *out = result;
    return true;
}

bool pt_unwrap(struct pt_arena *arena, const struct pt_mesh *mesh,
               const struct pt_unwrap_options *options, struct pt_mesh *out,
               struct pt_unwrap_result *result, struct pt_error *err)
{
    if (PT_MIN(options->width, options->height) < 1 ||
        PT_MAX(options->width, options->height) > PT_MAX_IMAGE_SIDE)
        return pt_fail(err, PT_BAD_INPUT,
                       "cannot unwrap into %d x %d texels; each side must be from 1 to %d",
                       options->width, options->height, PT_MAX_IMAGE_SIDE);
    if (mesh->triangle_count > PT_MAX_TRIANGLES)
        return pt_fail(err, PT_BAD_INPUT, "cannot unwrap %u triangles; simplify the mesh to %d",
                       mesh->triangle_count, PT_MAX_TRIANGLES);
    if (options->group_count > PT_MAX_ATLASES)
        return pt_fail(err, PT_BAD_INPUT, "that would take %u atlases, but the limit is %d",
                       options->group_count, PT_MAX_ATLASES);
    *result = (struct pt_unwrap_result){.padding = PT_MAX(options->padding, 1)};
    if (!(result->atlases = PT_NEW(arena, struct pt_unwrap_atlas, PT_MAX_ATLASES, err)) ||
        !(result->atlas_of = PT_NEW(arena, uint32_t, pt_mesh_part_count(mesh), err)))
        return false;
    struct pt_arena scratch = {0};
    struct pt_vec2 *uvs = PT_NEW(&scratch, struct pt_vec2, 3 * (size_t)mesh->triangle_count, err);
    bool ok = uvs && unwrap_all(&scratch, mesh, options, uvs, result, err) &&
              place_leftovers(&scratch, mesh, uvs, err) &&
              split_seams(arena, &scratch, mesh, uvs, out, err);
    pt_arena_clear(&scratch);
    return ok;
}
