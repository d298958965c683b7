#include "atlas/occlusion/bake.h"

/* A larger step across a seam is a wall that stands on it. */
static const float largest_seam_step = 0.15F;

/* Below this a texel is black; and the share of black ones that makes a mesh look closed. */
static const float black = 0.02F, closed_share = 0.25F;

struct ao_bake {
    const struct pt_ao_request *request;
    struct pt_arena *scratch;
    struct pt_atlas atlas;
    struct pt_accel accel;
    struct pt_ao_lighting lighting;
    struct pt_canvas ao[PT_MAX_UDIM_TILES], bent[PT_MAX_UDIM_TILES];
    size_t texels, black_texels, buried_texels;
};

static bool make_atlas(struct pt_arena *arena, struct ao_bake *bake, struct pt_error *err)
{
    const struct pt_ao_request *request = bake->request;
    struct pt_atlas *atlas = &bake->atlas;
    if (!pt_atlas_make(arena, request->meshes[0], &request->atlas, atlas, err))
        return false;
    return !request->bent || !request->tangent_space || pt_atlas_add_tangents(arena, atlas, err);
}

static bool build_accel(struct ao_bake *bake, struct pt_error *err)
{
    const struct pt_ao_request *request = bake->request;
    const struct pt_accel *accel = &bake->accel;
    if (!pt_accel_build(request->gpu, bake->scratch, request->meshes, request->mesh_count,
                        request->atlas.pool, &bake->accel, err))
        return false;
    const struct pt_mesh *mesh = request->meshes[0];
    double height = request->ground_height ? *request->ground_height - mesh->origin[1]
                                           : pt_mesh_bounds(mesh).low.y;
    double ground = request->ground ? (height - accel->centre.y) * accel->scale : -INFINITY;
    double reach = request->max_distance > 0 ? request->max_distance * accel->scale : INFINITY;
    bake->lighting = request->lighting;
    bake->lighting.ground = (float)PT_CLAMP(ground, -PT_AO_UNLIMITED, PT_AO_UNLIMITED);
    bake->lighting.reach = (float)PT_CLAMP(reach, 1e-20, PT_AO_UNLIMITED);
    return true;
}

static bool measure(const struct ao_bake *bake, struct pt_ao_tile *tile, struct pt_error *err)
{
    const struct pt_ao_method *method = bake->request->method;
    bool maps = false;
    if (!method && !pt_ao_shadow_maps_suit(tile, &maps, err))
        return false;
    method = method ? method : maps ? &pt_ao_shadow_maps : &pt_ao_rays;
    pt_say(tile->tracer.monitor, PT_DETAIL, bake->request->atlas.place, "baking %u texels by %s",
           tile->tracer.raster.covered_count, method->name);
    return method->bake(tile, err);
}

/* Makes unit vectors in the space that was asked for. Where little is open, they lean to the
 * normal. */
static void finish_bent(const struct pt_ao_request *request, const struct pt_ao_tile *tile)
{
    float *const *planes = tile->bent->planes;
    for (uint32_t i = 0; i < tile->tracer.raster.covered_count; i++) {
        uint32_t texel = tile->tracer.raster.covered[i];
        struct pt_vec3 bent = {planes[0][texel], planes[1][texel], planes[2][texel]};
        float doubt = PT_MAX(black - pt_length(bent), 0);
        bent = pt_add(bent, pt_scale(pt_raster_point(&tile->tracer.raster, texel).normal, doubt));
        bent = request->tangent_space ? pt_raster_to_tangent(&tile->tracer.raster, texel, bent)
                                      : pt_normalize(bent);
        planes[0][texel] = bent.x;
        planes[1][texel] = request->green_down ? -bent.y : bent.y;
        planes[2][texel] = bent.z;
    }
}

static void count_black(struct ao_bake *bake, const struct pt_ao_tile *tile, const bool *buried)
{
    bake->texels += tile->tracer.raster.covered_count;
    for (uint32_t i = 0; i < tile->tracer.raster.covered_count; i++) {
        uint32_t texel = tile->tracer.raster.covered[i];
        bake->buried_texels += buried[texel];
        bake->black_texels += !buried[texel] && tile->ao->planes[0][texel] < black;
    }
}

static bool finish_canvas(const struct ao_bake *bake, struct pt_canvas *canvas, const bool *buried,
                          struct pt_error *err)
{
    return pt_canvas_fill(canvas, buried, err) &&
           pt_canvas_shrink(bake->scratch, canvas, bake->request->supersample, err) &&
           pt_canvas_pad(canvas, bake->request->atlas.padding, err);
}

static bool bake_tile(struct ao_bake *bake, int index, struct pt_arena *scratch,
                      struct pt_error *err)
{
    const struct pt_ao_request *request = bake->request;
    struct pt_ao_tile tile = {
        {request->gpu, request->atlas.pool, request->monitor, &bake->accel, .in_accel = true},
        scratch,
        bake->lighting,
        .ao = &bake->ao[index],
        .bent = request->bent ? &bake->bent[index] : NULL};
    const bool *buried;
    if (!pt_raster_make(scratch, &bake->atlas, index, request->supersample, tile.tracer.pool,
                        &tile.tracer.raster, err) ||
        !pt_canvas_make(bake->scratch, &tile.tracer.raster, 1, tile.ao, err) ||
        (tile.bent && !pt_canvas_make(bake->scratch, &tile.tracer.raster, 3, tile.bent, err)) ||
        !measure(bake, &tile, err) || !(buried = pt_ao_find_buried(&tile, err)))
        return false;
    count_black(bake, &tile, buried);
    if (tile.bent)
        finish_bent(request, &tile);
    return finish_canvas(bake, tile.ao, buried, err) &&
           (!tile.bent || finish_canvas(bake, tile.bent, buried, err));
}

static void warn_if_black(const struct ao_bake *bake)
{
    const struct pt_atlas_options *options = &bake->request->atlas;
    double texels = (double)PT_MAX(bake->texels, 1), seen = texels - (double)bake->buried_texels;
    double distance = 0.1 / bake->accel.scale, unit = pow(10, floor(log10(distance)));
    pt_say(options->monitor, PT_DETAIL, options->place,
           "%.1f%% of the texels are buried, and %.1f%% more are black", 100 * (1 - seen / texels),
           100 * (double)bake->black_texels / texels);
    if (seen < 0.05 * texels)
        pt_say(options->monitor, PT_WARNING, options->place,
               "nearly all of the mesh is buried, so its map is black; see that its faces point "
               "outward and that it is above the ground, or set \"max_distance\" to about %g",
               unit * round(distance / unit));
    else if (bake->request->max_distance == 0 && (double)bake->black_texels > closed_share * seen)
        pt_say(options->monitor, PT_WARNING, options->place,
               "%.0f%% of the map is black, since no light gets into a closed space; for an "
               "interior, set \"max_distance\" to about %g",
               100 * (double)bake->black_texels / seen, unit * round(distance / unit));
}

static bool color_vertices(struct pt_arena *arena, const struct ao_bake *bake, struct pt_mesh *mesh,
                           struct pt_error *err)
{
    if (!(mesh->colors = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err)))
        return false;
    for (size_t corner = 0; corner < 3 * (size_t)mesh->triangle_count; corner++) {
        uint32_t vertex = mesh->indices[corner];
        if (mesh->colors[vertex].w > 0)
            continue;
        int tile = bake->atlas.tile_of[corner / 3];
        struct pt_taps taps =
            pt_canvas_taps(&bake->ao[tile], bake->atlas.tiles[tile], mesh->uvs[vertex]);
        float ao = pt_taps_blend(&taps, bake->ao[tile].planes[0]);
        ao = PT_CLAMP(ao, 0, 1);
        mesh->colors[vertex] = (struct pt_vec4){ao, ao, ao, 1};
    }
    return true;
}

static bool deliver(struct pt_arena *arena, struct ao_bake *bake, struct pt_ao_result *result,
                    struct pt_error *err)
{
    const struct pt_ao_request *request = bake->request;
    const struct pt_atlas *atlas = &bake->atlas;
    *result = (struct pt_ao_result){atlas->mesh, .unwrapped = atlas->unwrapped};
    if (!pt_canvas_stitch(bake->ao, atlas, largest_seam_step, err) ||
        !pt_canvas_upload(request->gpu, arena, bake->ao, atlas, PT_IMAGE_DATA, &result->ao, err) ||
        (request->vertex_colors && !color_vertices(arena, bake, &result->mesh, err)))
        return false;
    return !request->bent || ((request->tangent_space ||
                               pt_canvas_stitch(bake->bent, atlas, 2 * largest_seam_step, err)) &&
                              pt_canvas_upload(request->gpu, arena, bake->bent, atlas,
                                               PT_IMAGE_NORMAL, &result->bent, err));
}

bool pt_ao_bake(struct pt_arena *arena, const struct pt_ao_request *request,
                struct pt_ao_result *result, struct pt_error *err)
{
    struct pt_arena scratch = {0}, tile_scratch = {0};
    struct ao_bake bake = {request, .scratch = &scratch};
    bool ok = make_atlas(arena, &bake, err) && build_accel(&bake, err);
    for (int tile = 0; ok && tile < bake.atlas.tile_count; tile++) {
        ok = bake_tile(&bake, tile, &tile_scratch, err);
        pt_arena_clear(&tile_scratch);
    }
    if (ok)
        warn_if_black(&bake);
    ok = ok && deliver(arena, &bake, result, err);
    pt_arena_clear(&scratch);
    return ok;
}
