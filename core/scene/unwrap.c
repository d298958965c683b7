/* New atlases for a whole scene. */
#include "base/table.h"
#include "scene/density.h"
#include "scene/edit.h"
#include "scene/lift.h"
#include "scene/places.h"

struct scene_unwrapping {
    struct pt_arena *scratch;
    struct pt_placing placing;
    struct pt_scene prototypes;
    struct pt_mesh flat;
    struct pt_instance_size *sizes;
    /* The instances with texels of their own: those of mesh m are from `starts[m]` on. */
    uint32_t *baked, *starts;
    uint32_t *copies; /* for each mesh, how many those are */
    double *ratios;   /* and the sum of their areas over its prototype's */
    float *weights;
    int32_t *groups;
    uint32_t group_count;
    struct pt_unwrap_block *blocks;
    uint32_t block_count;
    uint32_t *block_of; /* for each part, plus one */
};

static uint32_t mesh_of(const struct scene_unwrapping *work, uint32_t part)
{
    return work->prototypes.instances[work->flat.parts[part].instance].mesh;
}

static bool sort_instances(struct scene_unwrapping *work, struct pt_error *err)
{
    const struct pt_scene *scene = work->placing.scene;
    if (!(work->starts = PT_NEW(work->scratch, uint32_t, scene->mesh_count, err)) ||
        !(work->copies = PT_NEW(work->scratch, uint32_t, scene->mesh_count, err)) ||
        !(work->baked = PT_NEW(work->scratch, uint32_t, scene->instance_count, err)))
        return false;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        work->copies[scene->instances[i].mesh] += pt_layout_bakes(work->placing.layout, i);
    for (uint32_t m = 0, end = 0; m < scene->mesh_count; m++)
        work->starts[m] = end += work->copies[m];
    for (uint32_t i = scene->instance_count; i-- > 0;)
        if (pt_layout_bakes(work->placing.layout, i))
            work->baked[--work->starts[scene->instances[i].mesh]] = i;
    return true;
}

/* The area of a mesh's copy, with its weight, over that of the prototype. */
static double ratio_of(const struct scene_unwrapping *work, uint32_t mesh, uint32_t copy,
                       double own_area)
{
    const uint32_t instance = work->baked[work->starts[mesh] + copy];
    const double weight = pt_layout_use(work->placing.layout, instance).weight;
    const bool measured = pt_scene_has_copies(work->placing.scene) && own_area > 0;
    return weight * weight * (measured ? work->sizes[instance].area / own_area : 1);
}

/* For each mesh, the area of its prototype. */
static double *measure_prototypes(const struct scene_unwrapping *work, struct pt_error *err)
{
    double *areas = PT_NEW(work->scratch, double, work->prototypes.mesh_count, err);
    const bool needed = areas && pt_scene_has_copies(work->placing.scene);
    for (uint32_t i = 0; needed && i < work->flat.part_count; i++)
        areas[mesh_of(work, i)] +=
            pt_weighted_area(&work->flat, NULL, work->flat.parts[i].first_triangle,
                             work->flat.parts[i].triangle_count);
    return areas;
}

/* A mesh is unwrapped at the size of its mean copy. */
static bool weigh(struct scene_unwrapping *work, const double *areas,
                  const struct pt_unwrap_options *options, struct pt_error *err)
{
    const struct pt_scene *scene = work->placing.scene;
    const struct pt_scene_layout *layout = work->placing.layout;
    if (!(work->ratios = PT_NEW(work->scratch, double, scene->mesh_count, err)) ||
        !(work->weights = PT_NEW(work->scratch, float, work->flat.triangle_count, err)))
        return false;
    bool weighted = false;
    for (uint32_t m = 0; m < scene->mesh_count; m++) {
        for (uint32_t k = 0; k < work->copies[m]; k++) {
            work->ratios[m] += ratio_of(work, m, k, areas[m]);
            weighted |= pt_layout_use(layout, work->baked[work->starts[m] + k]).weight != 1;
        }
    }
    for (uint32_t i = 0; i < work->flat.part_count; i++) {
        const uint32_t mesh = mesh_of(work, i);
        const double mean = work->ratios[mesh] > 0 ? work->ratios[mesh] / work->copies[mesh] : 1;
        /* Meshes of nearly one weight can share charts. */
        const float weight = fabs(mean - 1) < 1e-3 ? 1 : (float)sqrt(mean);
        for (uint32_t t = 0; t < work->flat.parts[i].triangle_count; t++)
            work->weights[work->flat.parts[i].first_triangle + t] = weight;
    }
    const struct pt_density_survey survey = {.scene = scene,
                                             .prototypes = &work->prototypes,
                                             .flat = &work->flat,
                                             .sizes = work->sizes,
                                             .copies = work->copies,
                                             .ratios = work->ratios,
                                             .texels = (double)options->width * options->height,
                                             .monitor = options->monitor,
                                             .place = options->place};
    return !layout->adaptive || weighted || layout->split != PT_ATLAS_FOR_SCENE ||
           options->texel_size > 0 || pt_density_adapt(&survey, work->weights, err);
}

static bool list_groups(struct scene_unwrapping *work, struct pt_error *err)
{
    const struct pt_scene *scene = work->placing.scene;
    const enum pt_atlas_split split = work->placing.layout->split;
    /* For each material or mesh, its group plus one. */
    int32_t *numbers =
        PT_NEW(work->scratch, int32_t, PT_MAX(scene->material_count, scene->mesh_count), err);
    if (!numbers || !(work->groups = PT_NEW(work->scratch, int32_t, work->flat.part_count, err)))
        return false;
    for (uint32_t i = 0; i < work->flat.part_count; i++) {
        const struct pt_mesh_part part = work->flat.parts[i];
        const uint32_t keys[] = {
            [PT_ATLAS_FOR_MATERIAL] = part.material, [PT_ATLAS_FOR_OBJECT] = mesh_of(work, i)};
        int32_t *number = &numbers[keys[split]];
        const bool baked = work->copies[mesh_of(work, i)];
        /* A group must have some area. */
        if (baked && !*number &&
            (split == PT_ATLAS_FOR_SCENE ||
             pt_weighted_area(&work->flat, NULL, part.first_triangle, part.triangle_count) > 0))
            *number = (int32_t)++work->group_count;
        work->groups[i] = baked ? *number - 1 : -1;
    }
    return true;
}

static bool size_copies(const struct scene_unwrapping *work, uint32_t mesh, double own_area,
                        struct pt_unwrap_block *block, struct pt_error *err)
{
    const double area =
        pt_weighted_area(&work->flat, work->weights, block->first_triangle, block->triangle_count);
    block->copy_count = work->copies[mesh];
    block->copies = PT_NEW(work->scratch, struct pt_unwrap_copy, block->copy_count, err);
    for (uint32_t k = 0; block->copies && work->ratios[mesh] > 0 && k < block->copy_count; k++)
        block->copies[k].area =
            area * ratio_of(work, mesh, k, own_area) * block->copy_count / work->ratios[mesh];
    return block->copies != NULL;
}

/* Where a mesh has several copies in one group, its run of parts there becomes a block. */
static bool list_blocks(struct scene_unwrapping *work, const double *areas, struct pt_error *err)
{
    const struct pt_mesh *flat = &work->flat;
    if (!(work->blocks = PT_NEW(work->scratch, struct pt_unwrap_block, flat->part_count, err)) ||
        !(work->block_of = PT_NEW(work->scratch, uint32_t, flat->part_count, err)))
        return false;
    for (uint32_t i = 0, end; i < flat->part_count; i = end) {
        const uint32_t mesh = mesh_of(work, i);
        for (end = i + 1; end < flat->part_count && mesh_of(work, end) == mesh &&
                          work->groups[end] == work->groups[i];)
            end++;
        const struct pt_unwrap_block block = {
            .first_triangle = flat->parts[i].first_triangle,
            .triangle_count = flat->parts[end - 1].first_triangle +
                              flat->parts[end - 1].triangle_count - flat->parts[i].first_triangle};
        if (work->copies[mesh] < 2 || work->groups[i] < 0 || !block.triangle_count ||
            work->placing.layout->split == PT_ATLAS_FOR_OBJECT)
            continue;
        work->blocks[work->block_count] = block;
        if (!size_copies(work, mesh, areas[mesh], &work->blocks[work->block_count++], err))
            return false;
        for (uint32_t k = i; k < end; k++)
            work->block_of[k] = work->block_count;
    }
    return true;
}

static struct pt_uv_transform transform_to(const struct pt_unwrap_copy *copy)
{
    /* A transform's V points down. */
    const struct pt_uv_transform transform = {
        .on = true,
        .offset = {copy->corner.x, 1 - copy->corner.y - copy->extent.y},
        .scale = {copy->extent.x, copy->extent.y},
    };
    return copy->extent.x > 0 ? transform : (struct pt_uv_transform){0};
}

/* With an atlas for each object, each copy of a mesh has its own of the unwrapper's. */
static bool place_part(struct scene_unwrapping *work, uint32_t part,
                       const struct pt_unwrap_result *result, bool sized, struct pt_table *atlases,
                       struct pt_error *err)
{
    struct pt_placing *placing = &work->placing;
    const uint32_t mesh = mesh_of(work, part), primitive = work->flat.parts[part].primitive;
    for (uint32_t k = 0; k < work->copies[mesh]; k++) {
        const uint32_t instance = work->baked[work->starts[mesh] + k];
        const struct pt_unwrap_copy *copy =
            work->block_of[part] ? &work->blocks[work->block_of[part] - 1].copies[k] : NULL;
        const uint32_t key[] = {copy ? copy->atlas : result->atlas_of[part],
                                placing->layout->split == PT_ATLAS_FOR_OBJECT ? k : 0};
        const struct pt_unwrap_atlas *made = &result->atlases[key[0]];
        if (made->group != (uint32_t)work->groups[part])
            continue; /* it has no area */
        int32_t *number = pt_table_at(atlases, key, sizeof key, err);
        const struct pt_scene_atlas atlas = {pt_placing_name(placing, instance, primitive),
                                             sized ? made->width : 0, sized ? made->height : 0};
        if (!number || (*number < 0 && !pt_placing_add_atlas(placing, atlas, err)))
            return false;
        *number = *number < 0 ? (int32_t)placing->atlas_count - 1 : *number;
        placing->places[instance][primitive] = (struct pt_atlas_place){
            *number, copy ? transform_to(copy) : (struct pt_uv_transform){0}};
    }
    return true;
}

/* What is not baked keeps its own UVs. */
static bool give_back(struct scene_unwrapping *work, const struct pt_unwrap_result *result,
                      bool sized, struct pt_error *err)
{
    struct pt_placing *placing = &work->placing;
    struct pt_table atlases = {.arena = work->scratch};
    struct pt_mesh baked = work->flat;
    baked.part_count = 0;
    if (!(baked.parts = PT_NEW(work->scratch, struct pt_mesh_part, work->flat.part_count, err)))
        return false;
    for (uint32_t i = 0; i < work->flat.part_count; i++) {
        if (work->groups[i] < 0)
            continue;
        baked.parts[baked.part_count++] = work->flat.parts[i];
        if (!place_part(work, i, result, sized, &atlases, err))
            return false;
    }
    return pt_scene_lift(placing->arena, placing->scene, &work->prototypes, &baked, PT_LIFT_UVS,
                         err) &&
           pt_scene_drop_baked_maps(placing->arena, placing->scene, err) &&
           pt_placing_end(placing, err);
}

static bool unwrap(struct scene_unwrapping *work, struct pt_unwrap_options options,
                   struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_mesh *flat = &work->flat;
    const double *areas;
    if (!pt_placing_begin(&work->placing, err) || !sort_instances(work, err) ||
        !pt_scene_prototypes(work->scratch, work->placing.scene, &work->prototypes, &work->sizes,
                             err) ||
        !pt_scene_flatten(work->scratch, &work->prototypes, PT_FLAT_TRACED | PT_FLAT_UNSPLIT, flat,
                          err) ||
        !(areas = measure_prototypes(work, err)) || !weigh(work, areas, &options, err) ||
        !list_groups(work, err) || !list_blocks(work, areas, err))
        return false;
    /* What does not bear on the atlas need not be split with it. */
    flat->normals = options.cut_creases ? flat->normals : NULL;
    flat->colors = NULL;
    bool whole = true;
    for (uint32_t i = 0; i < flat->part_count; i++)
        whole &= work->groups[i] == 0;
    options.weights = work->weights;
    options.groups = whole ? NULL : work->groups;
    options.group_count = work->group_count;
    options.blocks = work->blocks;
    options.block_count = work->block_count;
    return pt_unwrap(work->scratch, flat, &options, flat, result, err) &&
           give_back(work, result, options.texel_size > 0, err);
}

bool pt_scene_unwrap(struct pt_arena *arena, struct pt_scene *scene,
                     const struct pt_scene_layout *layout, struct pt_unwrap_options options,
                     struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct scene_unwrapping work = {.scratch = &scratch,
                                    .placing = {.arena = arena, .scene = scene, .layout = layout}};
    bool ok = unwrap(&work, options, result, err);
    pt_arena_clear(&scratch);
    return ok;
}
