#include "atlas/occlusion/bake.h"

/* Below this a texel is black; and the share of black ones that makes a mesh look closed. */
static const float black = 0.02F, closed_share = 0.25F;

struct ao_bake {
    const struct pt_ao_request *request;
    struct pt_accel accel;
    struct pt_ao_lighting lighting;
    size_t texels, black_texels, buried_texels;
};

struct pt_baker pt_ao_baker(const struct pt_ao_request *request)
{
    const float bent_step = request->job.atlas.tangents ? 0 : 2 * PT_SEAM_STEP;
    return (struct pt_baker){
        .maps[PT_AO_MAP] = {.channels = 1, .seam_step = PT_SEAM_STEP, .name = PT_MAP_OCCLUSION},
        .maps[PT_BENT_MAP] = {.channels = request->bent ? 3 : 0,
                              .kind = PT_IMAGE_NORMAL,
                              .seam_step = bent_step},
        .green_down = request->green_down,
        .paints = request->vertex_colors,
        .paint = request->paint,
    };
}

struct pt_mesh *pt_ao_surfaces(struct pt_arena *arena, const struct pt_ao_request *request,
                               const struct pt_mesh *baked, struct pt_error *err)
{
    struct pt_mesh *meshes = PT_NEW(arena, struct pt_mesh, 1 + request->occluder_count, err);
    if (!meshes)
        return NULL;
    meshes[0] = *baked;
    for (int i = 0; i < request->occluder_count; i++)
        if (!pt_scene_surface(arena, request->occluders[i], &meshes[1 + i], err))
            return NULL;
    return meshes;
}

double pt_ao_ground(const struct pt_ao_request *request, const struct pt_mesh *baked)
{
    return !request->ground         ? -INFINITY
           : request->ground_height ? *request->ground_height - baked->origin[1]
                                    : pt_mesh_bounds(baked).low.y;
}

static bool begin(void *context, const struct pt_atlas *atlas, struct pt_arena *scratch,
                  struct pt_error *err)
{
    struct ao_bake *bake = context;
    const struct pt_ao_request *request = bake->request;
    const struct pt_graph *graph = request->job.node->graph;
    const struct pt_mesh *meshes = pt_ao_surfaces(scratch, request, &atlas->mesh, err);
    struct pt_accel *accel = &bake->accel;
    if (!meshes || !pt_accel_build(graph->gpu, scratch, meshes, 1 + request->occluder_count,
                                   graph->pool, accel, err))
        return false;
    double ground = (pt_ao_ground(request, meshes) - accel->centre.y) * accel->scale;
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
    pt_say(tile->tracer.monitor, PT_DETAIL, bake->request->job.atlas.place,
           "baking %u texels by %s", tile->tracer.raster.covered_count, method->name);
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
        bent = request->job.atlas.tangents ? pt_raster_to_tangent(&tile->tracer.raster, texel, bent)
                                           : pt_normalize(bent);
        planes[0][texel] = bent.x;
        planes[1][texel] = bent.y;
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

static bool shade(void *context, struct pt_tile_bake *given, struct pt_error *err)
{
    struct ao_bake *bake = context;
    struct pt_ao_tile tile = {
        .tracer = pt_tracer_of(bake->request->job.node->graph, &bake->accel, &given->raster),
        .scratch = given->scratch,
        .lighting = bake->lighting,
        .ao = given->canvases[PT_AO_MAP],
        .bent = given->canvases[PT_BENT_MAP],
    };
    tile.tracer.in_accel = true;
    if (!measure(bake, &tile, err) || !(given->holes = pt_ao_find_buried(&tile, err)))
        return false;
    count_black(bake, &tile, given->holes);
    if (tile.bent)
        finish_bent(bake->request, &tile);
    return true;
}

static void warn_if_black(const struct ao_bake *bake)
{
    const struct pt_atlas_options *options = &bake->request->job.atlas;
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

bool pt_ao_bake(const struct pt_ao_request *request, struct pt_error *err)
{
    struct ao_bake bake = {.request = request};
    struct pt_baker baker = pt_ao_baker(request);
    baker.supersample = request->supersample;
    baker.context = &bake;
    baker.begin = begin;
    baker.shade = shade;
    if (!pt_atlas_bake(&request->job, &baker, err))
        return false;
    warn_if_black(&bake);
    return true;
}
