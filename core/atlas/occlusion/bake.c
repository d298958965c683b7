#include "atlas/occlusion/bake.h"

#include "atlas/occlusion/darkness.h"
#include "atlas/occlusion/facing.h"
#include "atlas/occlusion/links.h"
#include "atlas/occlusion/trace.h"
#include "atlas/projection/projector.h"

struct ao_bake {
    const struct pt_ao_request *request;
    struct pt_projector projector; /* unused without a detail */
    struct pt_accel accel;
    struct pt_ao_lighting lighting;
    struct pt_facing facing;
    struct pt_darkness darkness;
    bool see_through;
};

struct pt_baker pt_ao_baker(const struct pt_ao_request *request)
{
    const float bent_step = request->job.atlas.tangents ? 0 : 2 * PT_SEAM_STEP;
    return (struct pt_baker){
        .maps[PT_AO_MAP] = {.channels = 1, .seam_step = PT_SEAM_STEP, .name = PT_MAP_OCCLUSION},
        .maps[PT_BENT_MAP] = {.channels = request->bent ? 3 : 0,
                              .kind = PT_IMAGE_NORMAL,
                              .green_down = request->green_down,
                              .seam_step = bent_step},
        .paints = request->vertex_colors,
        .paint = request->paint,
    };
}

struct pt_instanced_view *pt_ao_views(struct pt_arena *arena, const struct pt_ao_request *request,
                                      const struct pt_instanced_view *baked, struct pt_error *err)
{
    struct pt_instanced_view *views =
        PT_NEW(arena, struct pt_instanced_view, 1 + request->occluder_count, err);
    if (!views)
        return NULL;
    views[0] = *baked;
    for (int i = 0; i < request->occluder_count; i++) {
        const struct pt_scene *scene = request->occluders[i];
        const struct pt_scene_layout layout = {
            .uses = pt_roles_of_occluder(arena, scene, request->name_conventions, err)};
        if (!layout.uses ||
            !pt_scene_view(arena, scene, &layout,
                           request->job.atlas.unshared ? SIZE_MAX : PT_LEAST_SHARED_TRIANGLES,
                           &views[1 + i], err))
            return NULL;
    }
    return views;
}

double pt_ao_ground(const struct pt_ao_request *request, const struct pt_instanced_view *baked)
{
    return !request->ground         ? -INFINITY
           : request->ground_height ? *request->ground_height - baked->mesh.origin[1]
                                    : pt_view_bounds(baked, NULL).low.y;
}

double pt_ao_reach(const struct pt_ao_request *request, const struct pt_instanced_view *baked)
{
    if (!request->relative)
        return request->max_distance;
    const struct pt_box box = pt_view_bounds(baked, request->roles.receivers);
    return request->max_distance * pt_length(pt_sub(box.high, box.low));
}

void pt_ao_warn_of_method(const struct pt_ao_request *request, const char *method, bool see_through)
{
    const struct pt_atlas_options *options = &request->job.atlas;
    if (see_through || request->roles.sets)
        pt_say(options->monitor, PT_WARNING, options->place, "with %s, %s; only rays know better",
               method,
               see_through ? "cut-out and clear materials shade as solids do"
                           : "levels of detail are shaded by each other");
}

static struct pt_tracer tracer_of(const struct ao_bake *bake, const struct pt_raster *raster)
{
    struct pt_tracer tracer = pt_tracer_of(bake->request->job.node->graph, &bake->accel, raster);
    tracer.in_accel = true;
    tracer.sides = bake->facing.sides;
    return tracer;
}

static void ignore(void *context, uint32_t texel, struct pt_vec4 sum)
{
    (void)context, (void)texel, (void)sum;
}

/* Compiles the shaders of rays, while the atlas is still being made. */
static bool warm_up(const struct ao_bake *bake, struct pt_tracer tracer, struct pt_error *err)
{
    if (!bake->lighting.denoise || bake->request->method == &pt_ao_shadow_maps)
        return true;
    tracer.raster.width = 1;
    tracer.raster.texels = &(struct pt_texel){0, 0.3F, 0.3F};
    tracer.after = 1;
    struct pt_ao_tile tile = {.tracer = tracer, .lighting = bake->lighting};
    return pt_ao_trace(&tile, &(uint32_t){0}, 1, (struct pt_ao_trace){.end = 1, .take = ignore},
                       err) &&
           pt_ao_link_warm_up(&tile, err);
}

/* `atlas` is the surface that rays start from. */
static bool begin_rays(struct ao_bake *bake, const struct pt_atlas *atlas,
                       const struct pt_monitor *monitor, struct pt_arena *scratch,
                       struct pt_error *err)
{
    const struct pt_ao_request *request = bake->request;
    const struct pt_atlas_options *options = &request->job.atlas;
    const struct pt_accel_desc desc = {.views = pt_ao_views(scratch, request, &atlas->view, err),
                                       .view_count = 1 + request->occluder_count,
                                       .sets = request->roles.sets,
                                       .see_through = true,
                                       .monitor = monitor,
                                       .place = options->place};
    const struct pt_accel *accel = &bake->accel;
    if (!desc.views || !pt_accel_build(request->job.node->graph, scratch, &desc, &bake->accel, err))
        return false;
    const double ground = (pt_ao_ground(request, &atlas->view) - accel->centre.y) * accel->scale;
    const double reach =
        request->max_distance > 0 ? pt_ao_reach(request, &atlas->view) * accel->scale : INFINITY;
    bake->see_through = accel->opacities != NULL;
    bake->lighting = request->lighting;
    bake->lighting.ground = (float)PT_CLAMP(ground, -PT_AO_UNLIMITED, PT_AO_UNLIMITED);
    bake->lighting.reach = (float)PT_CLAMP(reach, 1e-20, PT_AO_UNLIMITED);
    const double tenth = 0.1 / accel->scale, unit = pow(10, floor(log10(tenth)));
    bake->facing =
        (struct pt_facing){.double_sided = request->double_sided,
                           .reach = bake->lighting.reach,
                           .room_reach = request->relative ? 0.1 : unit * round(tenth / unit),
                           .monitor = monitor,
                           .place = options->place};
    struct pt_tracer tracer = tracer_of(bake, &(struct pt_raster){.atlas = atlas});
    tracer.monitor = monitor;
    return pt_facing_find(scratch, &tracer, &bake->facing, err) && warm_up(bake, tracer, err);
}

static bool begin(void *context, const struct pt_atlas *atlas, const struct pt_monitor *monitor,
                  struct pt_arena *scratch, struct pt_error *err)
{
    struct ao_bake *bake = context;
    const struct pt_ao_request *request = bake->request;
    struct pt_projector *projector = &bake->projector;
    if (!request->projection)
        return begin_rays(bake, atlas, monitor, scratch, err);
    const struct pt_input *detail = &request->projection->detail;
    if (!pt_roles_survey_detail(scratch, detail, detail->value.scene, false,
                                request->name_conventions, &projector->detail, err) ||
        !begin_rays(bake, &projector->detail, monitor, scratch, err))
        return false;
    if (!request->roles.sets && !request->occluder_count && !bake->accel.see_through)
        projector->accel = &bake->accel;
    return pt_projector_begin(scratch, projector, atlas, monitor, err);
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
        float doubt = PT_MAX(PT_AO_BLACK - pt_length(bent), 0);
        bool turned;
        bent = pt_add(bent, pt_scale(pt_tracer_point(&tile->tracer, texel, &turned).normal, doubt));
        /* A viewer turns the whole frame round for the back of a face. */
        bent = turned && request->job.atlas.tangents && !request->projection ? pt_scale(bent, -1)
                                                                             : bent;
        bent = request->job.atlas.tangents
                   ? pt_raster_to_tangent(pt_tracer_layout(&tile->tracer), texel, bent)
                   : pt_normalize(bent);
        planes[0][texel] = bent.x;
        planes[1][texel] = bent.y;
        planes[2][texel] = bent.z;
    }
}

/* Texels that found no detail are holes too. A chart that is all such stays open. */
static void add_misses(const struct pt_ao_tile *tile, const bool *missed, bool *holes)
{
    const struct pt_raster *raster = pt_tracer_layout(&tile->tracer);
    for (uint32_t i = 0; missed && i < raster->covered_count; i++) {
        const uint32_t texel = raster->covered[i];
        holes[texel] |= missed[texel];
        tile->ao->planes[0][texel] = missed[texel] ? 1 : tile->ao->planes[0][texel];
    }
}

static bool shade(void *context, struct pt_tile_bake *given, struct pt_error *err)
{
    struct ao_bake *bake = context;
    struct pt_projection projection = {.found = given->raster};
    if (bake->request->projection &&
        !pt_project(given->scratch, &bake->projector, &given->raster, &projection, err))
        return false;
    struct pt_ao_tile tile = {
        .tracer = tracer_of(bake, &projection.found),
        .scratch = given->scratch,
        .lighting = bake->lighting,
        .ao = given->canvases[PT_AO_MAP],
        .bent = given->canvases[PT_BENT_MAP],
    };
    tile.tracer.projected_from = bake->request->projection ? &given->raster : NULL;
    bool *holes = NULL;
    if (!measure(bake, &tile, err) || !(given->holes = holes = pt_ao_find_buried(&tile, err)) ||
        !pt_darkness_add(&bake->darkness, &tile, holes, err))
        return false;
    add_misses(&tile, projection.missed, holes);
    if (tile.bent)
        finish_bent(bake->request, &tile);
    return true;
}

bool pt_ao_bake(const struct pt_ao_request *request, struct pt_error *err)
{
    const struct pt_atlas_job *job = &request->job;
    struct ao_bake bake = {
        .request = request,
        .projector = {.node = job->node,
                      .options = request->projection,
                      .missing = PT_NEW(job->baked->arena, bool, job->scene->instance_count, err)}};
    struct pt_baker baker = pt_ao_baker(request);
    baker.supersample = request->supersample;
    baker.context = &bake;
    baker.begin = begin;
    baker.shade = shade;
    if (!bake.projector.missing || !pt_atlas_bake(job, &baker, err) ||
        !pt_projector_end(&bake.projector, job->scene, job->atlas.monitor, err))
        return false;
    if (request->method == &pt_ao_shadow_maps)
        pt_ao_warn_of_method(request, "shadow maps", bake.see_through);
    if (!bake.facing.warned_of_inside)
        pt_darkness_tell(&bake.darkness, bake.facing.room_reach,
                         request->job.scene->instance_count > 1 && !request->roles.sets,
                         &request->job.atlas);
    return true;
}
