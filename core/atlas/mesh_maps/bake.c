#include "atlas/mesh_maps/state.h"
#include "atlas/occlusion/method.h"
#include "atlas/occlusion/roles.h"

_Static_assert((int)PT_MESH_MAPS <= (int)PT_MAX_BAKED_MAPS, "the driver has room for each map");

/* Shares of the detail's diagonal. */
static const float usual_thickness = 0.2F, usual_radius = 0.02F;

/* Of the curvature's radius: how far a hard edge reaches. A right angle then passes white. */
static const float edge_width = 0.4F;

/* In radians. */
static const float visible_crease = 0.35F;

const char *pt_mesh_map_name(enum pt_mesh_map map)
{
    static const char *const names[PT_MESH_MAPS] = {[PT_MESH_NORMAL] = PT_MAP_NORMAL,
                                                    [PT_MESH_COLOR] = PT_MAP_COLOR,
                                                    [PT_MESH_ROUGHNESS] = PT_MAP_ROUGHNESS,
                                                    [PT_MESH_EMISSION] = PT_MAP_EMISSION,
                                                    [PT_MESH_OCCLUSION] = PT_MAP_OCCLUSION};
    return names[map];
}

static bool is_baked(const struct pt_mesh_maps_request *request, enum pt_mesh_map map)
{
    return request->wanted[map] || request->given[map];
}

static bool survey_detail(struct pt_arena *arena, struct pt_mesh_maps *maps, struct pt_error *err)
{
    const struct pt_mesh_maps_request *request = maps->request;
    const struct pt_input *input = &request->projection->detail;
    for (uint32_t i = 0; request->folds_normal_map && i < maps->detail.material_count; i++)
        maps->folds |=
            pt_material_map(&maps->detail.materials[i], PT_MAP_NORMAL) &&
            (is_baked(request, PT_MESH_NORMAL) || is_baked(request, PT_MESH_OBJECT_NORMAL));
    maps->loader = (struct pt_map_loader){
        .node = request->job.node,
        .scene = &maps->detail,
        .decoded = &maps->decoded,
        .arena = arena,
        .baked = pt_alloc(arena, maps->detail.image_count, sizeof(void *), err)};
    maps->decoded.arena = arena;
    if (!maps->loader.baked ||
        (maps->folds && !pt_scene_add_map_tangents(arena, &maps->detail, err)))
        return false;
    return input->node
               ? pt_roles_survey_detail(arena, input, &maps->detail,
                                        pt_scenes_share_nodes(&maps->detail, request->job.scene),
                                        request->name_conventions, &maps->projector.detail, err)
               : pt_atlas_survey(arena, &maps->detail, &request->job.atlas, &maps->projector.detail,
                                 err);
}

static void frame_positions(struct pt_mesh_maps *maps, struct pt_box box,
                            const struct pt_monitor *monitor)
{
    const double *origin = maps->projector.detail.view.mesh.origin;
    const struct pt_vec3 centre = pt_box_centre(box), sides = pt_sub(box.high, box.low);
    const float longest = pt_component(sides, pt_longest_axis(box));
    float scale[3] = {1, 1, 1}, offset[3];
    double low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        const float own = pt_component(sides, axis), middle = pt_component(centre, axis);
        const float side =
            maps->request->position == PT_POSITION_BOX && own > 1e-5F * longest ? own : longest;
        const bool world = maps->request->position == PT_POSITION_WORLD;
        scale[axis] = world ? 1 : 1 / side;
        offset[axis] = world ? (float)origin[axis] : 0.5F - middle / side;
        low[axis] = origin[axis] + middle - side / 2;
        high[axis] = low[axis] + side;
    }
    maps->position_scale = pt_vector(scale);
    maps->position_offset = pt_vector(offset);
    if (maps->request->wanted[PT_MESH_POSITION] && maps->request->position != PT_POSITION_WORLD)
        pt_say(monitor, PT_DETAIL, maps->request->job.atlas.place,
               "positions run from (%g, %g, %g) to (%g, %g, %g)", low[0], low[1], low[2], high[0],
               high[1], high[2]);
}

static void settle_scales(struct pt_mesh_maps *maps, const struct pt_monitor *monitor)
{
    const struct pt_mesh_maps_request *request = maps->request;
    const struct pt_projection_options *options = request->projection;
    const struct pt_box box = pt_view_bounds(&maps->projector.detail.view, NULL);
    const float diagonal = pt_length(pt_sub(box.high, box.low)),
                unit = options->relative ? diagonal : 1;
    maps->max_thickness =
        request->max_thickness > 0 ? request->max_thickness * unit : usual_thickness * diagonal;
    maps->curvature_radius =
        request->curvature_radius > 0 ? request->curvature_radius * unit : usual_radius * diagonal;
    maps->height_range = !options->detail.node ? INFINITY
                         : options->distance > 0
                             ? options->distance * unit
                             : fmaxf(maps->projector.front, maps->projector.rear);
    if (request->wanted[PT_MESH_HEIGHT] && options->detail.node && options->distance == 0)
        pt_say(monitor, PT_NOTE, request->job.atlas.place,
               "white in the height map is %g outside the mesh; \"max_distance\" sets that",
               maps->height_range);
    frame_positions(maps, box, monitor);
}

static bool begin(void *context, const struct pt_atlas *surface, const struct pt_monitor *monitor,
                  struct pt_arena *scratch, struct pt_error *err)
{
    struct pt_mesh_maps *maps = context;
    const struct pt_mesh_maps_request *request = maps->request;
    const struct pt_graph *graph = request->job.node->graph;
    struct pt_projector *projector = &maps->projector;
    const struct pt_instanced_view *view = &projector->detail.view;
    if (!survey_detail(scratch, maps, err) || !(maps->trees = pt_arena_child(scratch, err)))
        return false;
    if (request->projection->detail.node) {
        if (!pt_projector_begin(maps->trees, projector, surface, monitor, err))
            return false;
    } else if (request->wanted[PT_MESH_THICKNESS]) {
        projector->accel = &projector->own_accel;
        if (!pt_accel_build(graph, maps->trees,
                            &(struct pt_accel_desc){.views = view, .view_count = 1},
                            &projector->own_accel, err))
            return false;
    }
    settle_scales(maps, monitor);
    if (request->wanted[PT_MESH_ID] && request->id == PT_ID_VERTEX_COLOR && !view->mesh.colors)
        return pt_refuse(err, request->job.atlas.place,
                         "there are no vertex colours to take IDs from; set \"id\" to \"material\" "
                         "or \"object\"");
    return (!request->wanted[PT_MESH_CURVATURE] ||
            pt_curvature_find(maps->trees, &view->mesh, edge_width * maps->curvature_radius,
                              graph->pool, &maps->curvature, err)) &&
           (!request->wanted[PT_MESH_ID] || request->id == PT_ID_VERTEX_COLOR ||
            (maps->ids = pt_mesh_maps_ids(scratch, view, request->id, err)));
}

/* Filtering mixes the texels on the two sides, which are in different tangent spaces. */
static bool note_uncut_creases(const struct pt_atlas *atlas, const struct pt_atlas_options *options,
                               struct pt_error *err)
{
    const struct pt_mesh *mesh = &atlas->view.mesh;
    struct pt_arena scratch = {0};
    struct pt_creases creases;
    const bool ok = pt_creases_find(&scratch, mesh, &creases, err);
    uint32_t count = 0;
    for (uint32_t edge = 0; ok && edge < 3 * mesh->triangle_count; edge++) {
        if (fabsf(creases.angles[edge]) < visible_crease || creases.twins[edge] < edge)
            continue;
        bool joined = true;
        for (uint32_t end = 0, own = edge; end < 2; end++, own = creases.twins[own]) {
            const struct pt_vec2 a = mesh->uvs[mesh->indices[own]],
                                 b = mesh->uvs[mesh->indices[pt_corner_next(creases.twins[own])]];
            joined &= a.x == b.x && a.y == b.y;
        }
        count += joined;
    }
    pt_arena_clear(&scratch);
    if (count)
        pt_say(options->monitor, PT_NOTE, options->place,
               "the UVs are not cut along %u of the mesh's hard edges, so a normal map shows thin "
               "lines there; "
               "set \"unwrap\" to \"always\", or soften them by the mesh's \"normals\" and "
               "\"crease_angle\"",
               count);
    return ok;
}

static bool project(void *context, struct pt_tile_bake *tile, struct pt_error *err)
{
    struct pt_mesh_maps *maps = context;
    maps->raster = &tile->raster;
    maps->by_look = NULL;
    maps->projection = (struct pt_projection){.found = tile->raster};
    maps->projection.found.atlas = &maps->projector.detail;
    const struct pt_atlas *atlas = tile->raster.atlas;
    const struct pt_atlas_options *options = &maps->request->job.atlas;
    if (!maps->request->projection->detail.node)
        return true;
    if ((options->cut_creases && options->tangents && !atlas->unwrapped &&
         tile->raster.tile == atlas->tiles && !note_uncut_creases(atlas, options, err)) ||
        !pt_project(tile->scratch, &maps->projector, &tile->raster, &maps->projection, err))
        return false;
    tile->holes = maps->projection.missed;
    return true;
}

/* It is the occlusion of the inside, by walls that fade evenly to nothing at the limit. */
static bool fill_thickness(struct pt_mesh_maps *maps, struct pt_error *err)
{
    const struct pt_node *node = maps->request->job.node;
    const struct pt_accel *accel = maps->projector.accel;
    struct pt_arena scratch = {0};
    struct pt_ao_tile tile = {
        .tracer = pt_tracer_of(node->graph, accel, &maps->projection.found),
        .scratch = &scratch,
        .lighting = {.samples = maps->request->samples,
                     .reach = PT_CLAMP(maps->max_thickness * accel->scale, 1e-20F, PT_AO_UNLIMITED),
                     .falloff = 1,
                     .ground = -PT_AO_UNLIMITED,
                     .denoise = true,
                     .seed = node->seed},
        .ao = maps->canvas};
    tile.tracer.in_accel = tile.tracer.inward = true;
    tile.tracer.projected_from = maps->raster;
    const bool ok = pt_ao_rays.bake(&tile, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool fill(void *context, struct pt_tile_bake *tile, int map, struct pt_error *err)
{
    struct pt_mesh_maps *maps = context;
    maps->canvas = tile->canvases[map];
    const struct pt_atlas *atlas = tile->raster.atlas;
    if (map == PT_MESH_THICKNESS)
        return fill_thickness(maps, err);
    if (map > PT_MESH_CURVATURE && tile->raster.tile == &atlas->tiles[atlas->tile_count - 1]) {
        pt_arena_clear(maps->trees);
        pt_free(maps->projector.detail.faces);
        maps->projector.detail.faces = NULL;
    }
    const bool shape = map < PT_MESH_COLOR;
    return (!shape || pt_mesh_maps_fill_shape(maps, map, err)) &&
           ((shape && !(maps->folds && (map == PT_MESH_NORMAL || map == PT_MESH_OBJECT_NORMAL))) ||
            pt_mesh_maps_fill_look(tile->scratch, maps, map, err));
}

static bool has_alpha(const struct pt_scene *scene)
{
    for (uint32_t i = 0; i < scene->material_count; i++)
        if (scene->materials[i].alpha_mode != PT_ALPHA_OPAQUE)
            return true;
    return false;
}

static void describe_maps(const struct pt_mesh_maps *maps, struct pt_baker *baker)
{
    const struct pt_mesh_maps_request *request = maps->request;
    const bool dithered = request->dithered;
    const struct pt_baker_map forms[PT_MESH_MAPS] = {
        [PT_MESH_NORMAL] = {.channels = 3,
                            .kind = PT_IMAGE_NORMAL,
                            .green_down = request->green_down,
                            .dithered = dithered},
        [PT_MESH_OBJECT_NORMAL] = {.channels = 3, .kind = PT_IMAGE_NORMAL, .dithered = dithered},
        [PT_MESH_HEIGHT] = {.channels = 1, .dithered = dithered},
        [PT_MESH_POSITION] = {.channels = 3},
        [PT_MESH_CURVATURE] = {.channels = 1},
        [PT_MESH_THICKNESS] = {.channels = 1},
        [PT_MESH_ID] = {.channels = 3,
                        .kind = request->id == PT_ID_VERTEX_COLOR ? PT_IMAGE_LIGHT : PT_IMAGE_SRGB},
        [PT_MESH_MISSED] = {.channels = 1, .mask = true},
        [PT_MESH_COLOR] = {.channels = 3 + has_alpha(&maps->detail), .kind = PT_IMAGE_LIGHT},
        [PT_MESH_OPACITY] = {.channels = 1, .mask = true},
        [PT_MESH_ROUGHNESS] = {.channels = 3},
        [PT_MESH_EMISSION] = {.channels = 3, .kind = PT_IMAGE_LIGHT},
        [PT_MESH_TEXTURE] = {.channels = 4,
                             .kind = request->texture && pt_map_is_color(request->texture)
                                         ? PT_IMAGE_LIGHT
                                         : PT_IMAGE_DATA},
        [PT_MESH_OCCLUSION] = {.channels = 1},
    };
    for (enum pt_mesh_map map = 0; map < PT_MESH_MAPS; map++) {
        if (!is_baked(request, map))
            continue;
        baker->maps[map] = forms[map];
        baker->maps[map].name = request->given[map] ? pt_mesh_map_name(map) : NULL;
        baker->maps[map].range = map == PT_MESH_POSITION && request->position == PT_POSITION_WORLD
                                     ? PT_RANGE_UNCLAMPED
                                 : map == PT_MESH_HEIGHT ? PT_RANGE_FLOATS
                                                         : PT_RANGE_16_BITS;
    }
}

bool pt_mesh_maps_bake(struct pt_mesh_maps_request *request, struct pt_error *err)
{
    struct pt_atlas_job *job = &request->job;
    const struct pt_input *detail = &request->projection->detail;
    struct pt_mesh_maps maps = {.request = request,
                                .detail = detail->node ? *detail->value.scene : *job->scene,
                                .projector = {.node = job->node, .options = request->projection}};
    struct pt_baker baker = {.supersample = request->supersample,
                             .context = &maps,
                             .begin = begin,
                             .shade = project,
                             .fill = fill};
    describe_maps(&maps, &baker);
    job->atlas.unshared = true;
    job->atlas.tangents = is_baked(request, PT_MESH_NORMAL);
    return pt_atlas_job_begin(job, err) &&
           (job->atlas.layout.uses = pt_roles_without_colliders(
                job->baked->arena, job->node, job->scene,
                request->name_conventions &&
                    !(detail->node && pt_scenes_share_nodes(job->scene, &maps.detail)),
                job->atlas.monitor, err)) &&
           (maps.projector.missing =
                PT_NEW(job->baked->arena, bool, job->scene->instance_count, err)) &&
           pt_atlas_bake(job, &baker, err) &&
           pt_projector_end(&maps.projector, job->scene, job->atlas.monitor, err);
}
