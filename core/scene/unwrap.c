/* One atlas for a whole scene. */
#include "scene/edit.h"
#include "scene/flatten.h"
#include "scene/lift.h"

struct scene_unwrapping {
    struct pt_scene prototypes;
    struct pt_mesh flat;
    double *areas;                 /* of each instance */
    struct pt_unwrap_copy *copies; /* those of each mesh lie together */
    uint32_t *copy_of;             /* each instance */
    struct pt_unwrap_block *blocks;
    uint32_t block_count;
};

/* Fills in `copy_of`, and returns where each mesh's copies end. */
static uint32_t *sort_instances(struct pt_arena *scratch, const struct pt_scene *scene,
                                struct scene_unwrapping *work, struct pt_error *err)
{
    uint32_t *ends = PT_NEW(scratch, uint32_t, scene->mesh_count + 1, err);
    if (!ends || !(work->copy_of = PT_NEW(scratch, uint32_t, scene->instance_count, err)))
        return NULL;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        ends[scene->instances[i].mesh + 1]++;
    for (uint32_t m = 0; m < scene->mesh_count; m++)
        ends[m + 1] += ends[m];
    for (uint32_t i = 0; i < scene->instance_count; i++)
        work->copy_of[i] = ends[scene->instances[i].mesh]++;
    return ends;
}

/* Each mesh that is drawn several times becomes a block. */
static bool list_blocks(struct pt_arena *scratch, const struct pt_scene *scene,
                        struct scene_unwrapping *work, struct pt_error *err)
{
    const uint32_t *ends = sort_instances(scratch, scene, work, err);
    if (!ends ||
        !(work->copies = PT_NEW(scratch, struct pt_unwrap_copy, scene->instance_count, err)) ||
        !(work->blocks = PT_NEW(scratch, struct pt_unwrap_block, scene->mesh_count, err)))
        return false;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        work->copies[work->copy_of[i]].area = work->areas[i];
    for (uint32_t i = 0; i < work->flat.part_count; i++) {
        const struct pt_mesh_part part = work->flat.parts[i];
        uint32_t mesh = work->prototypes.instances[part.instance].mesh;
        uint32_t first = mesh ? ends[mesh - 1] : 0;
        if (ends[mesh] - first == 1)
            continue;
        if (part.primitive == 0)
            work->blocks[work->block_count++] =
                (struct pt_unwrap_block){.first_triangle = part.first_triangle,
                                         .copies = work->copies + first,
                                         .copy_count = ends[mesh] - first};
        work->blocks[work->block_count - 1].triangle_count += part.triangle_count;
    }
    return true;
}

static void place_instances(struct pt_scene *scene, const struct scene_unwrapping *work)
{
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_unwrap_copy *copy = &work->copies[work->copy_of[i]];
        /* A transform's V points down. */
        const struct pt_uv_transform place = {
            .on = true,
            .offset = {copy->corner.x, 1 - copy->corner.y - copy->extent.y},
            .scale = {copy->extent.x, copy->extent.y},
        };
        scene->instances[i].place = copy->extent.x > 0 ? place : (struct pt_uv_transform){0};
    }
}

bool pt_scene_unwrap(struct pt_arena *arena, struct pt_scene *scene,
                     struct pt_unwrap_options options, struct pt_unwrap_result *result,
                     struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct scene_unwrapping work = {0};
    struct pt_mesh *flat = &work.flat;
    bool ok =
        pt_scene_prototypes(&scratch, scene, &work.prototypes, &work.areas, err) &&
        pt_scene_flatten(&scratch, &work.prototypes, PT_FLAT_TRACED | PT_FLAT_UNSPLIT, flat, err) &&
        list_blocks(&scratch, scene, &work, err);
    /* Only positions bear on the atlas, and the rest need not be split with them. */
    flat->normals = NULL;
    flat->colors = NULL;
    options.blocks = work.blocks;
    options.block_count = work.block_count;
    ok = ok && pt_unwrap(&scratch, flat, &options, flat, result, err) &&
         pt_scene_lift(arena, scene, &work.prototypes, flat, PT_LIFT_UVS, err) &&
         pt_scene_own_instances(arena, scene, err) && pt_scene_drop_baked_maps(arena, scene, err);
    if (ok)
        place_instances(scene, &work);
    pt_arena_clear(&scratch);
    return ok;
}
