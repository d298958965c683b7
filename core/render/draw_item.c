#include "render/draw_item.h"

#include "geometry/sealed.h"
#include "scene/flatten.h"

enum { TRIANGLES_PER_PASS = 1 << 25 };

static bool load_batches(struct pt_draw_item *item, struct pt_arena *scratch,
                         struct pt_map_loader loader, struct pt_error *err)
{
    struct pt_scene by_material = *loader.scene;
    const struct pt_primitive whole = {.mesh = item->mesh,
                                       .material = item->mesh.parts->material,
                                       .place.atlas = item->mesh.parts->atlas};
    const bool several = item->mesh.part_count > 1;
    if (several && !pt_scene_collapse(scratch, &by_material, &item->mesh, err))
        return false;
    const struct pt_primitive *primitives = several ? by_material.meshes->primitives : &whole;
    const uint32_t count = several ? by_material.meshes->primitive_count : 1;
    if (!(loader.baked = PT_NEW(scratch, struct pt_texture *, loader.scene->image_count, err)) ||
        !(item->batches = PT_NEW(item->memory, struct pt_draw_batch, count, err)))
        return false;
    for (const struct pt_primitive *at = primitives; at < primitives + count; at++) {
        struct pt_material material = loader.scene->materials[at->material];
        loader.atlas = at->place.atlas;
        if (loader.atlas == PT_NO_ATLAS)
            pt_material_drop_baked_maps(&material);
        if (!pt_draw_batch_load(&item->batches[item->batch_count++], &loader, &material, &at->mesh,
                                err))
            return false;
    }
    return true;
}

bool pt_draw_item_load(struct pt_draw_item *item, struct pt_node *node,
                       const struct pt_scene *scene, const double origin[3],
                       struct pt_decoded_images *decoded, struct pt_error *err)
{
    struct pt_mesh *mesh = &item->mesh;
    item->box = pt_box_empty();
    item->batch_count = 0;
    item->colored = item->sealed = false;
    pt_free(item->memory);
    if (!(item->memory = pt_arena_child(node->arena, err)) ||
        !pt_scene_flatten(item->memory, scene, PT_FLAT_ALL_SETS, mesh, err))
        return false;
    if (!mesh->triangle_count)
        return true;
    item->offset =
        (struct pt_vec3){(float)(mesh->origin[0] - origin[0]), (float)(mesh->origin[1] - origin[1]),
                         (float)(mesh->origin[2] - origin[2])};
    struct pt_box box = pt_mesh_bounds(mesh);
    item->box = (struct pt_box){pt_add(box.low, item->offset), pt_add(box.high, item->offset)};
    struct pt_arena scratch = {0};
    const struct pt_map_loader loader = {
        .node = node, .scene = scene, .decoded = decoded, .arena = item->memory};
    bool ok = load_batches(item, &scratch, loader, err), opaque = true;
    pt_arena_clear(&scratch);
    for (uint32_t i = 0; i < item->batch_count; i++) {
        item->colored |= item->batches[i].colored;
        opaque &= item->batches[i].alpha_mode == PT_ALPHA_OPAQUE;
    }
    return ok && (item->instanced || !opaque || pt_mesh_is_sealed(mesh, &item->sealed, err));
}

bool pt_draw_item_place(struct pt_draw_item *item, const struct pt_node *node,
                        const struct pt_placement *placements, int count, struct pt_error *err)
{
    pt_free(item->placements);
    item->placements = NULL;
    item->placement_count = count;
    return !count || (item->placements =
                          pt_buffer_create(node->graph->gpu, node->arena,
                                           count * sizeof *placements, placements, err)) != NULL;
}

float pt_draw_item_reach(const struct pt_draw_item *item, struct pt_vec3 from)
{
    from = pt_sub(from, item->offset);
    float reach = 0;
    for (uint32_t i = 0; i < item->mesh.vertex_count; i++)
        reach = fmaxf(reach, pt_length(pt_sub(item->mesh.positions[i], from)));
    return reach;
}

static bool draw_copies(const struct pt_draw_item *item, struct pt_gpu *gpu,
                        const struct pt_pass *pass, int first, int count, struct pt_error *err)
{
    const int stride = sizeof(struct pt_placement);
    const size_t skipped = (size_t)first * stride;
    struct pt_pass whole = *pass;
    whole.defines = item->instanced ? "INSTANCED" : "";
    whole.instances = count;
    whole.look_up = pt_binding_find;
    whole.context = PT_BINDINGS({.name = "place",
                                 .buffer = item->placements,
                                 .offset = skipped,
                                 .stride = stride,
                                 .divisor = 1},
                                {.name = "heading",
                                 .buffer = item->placements,
                                 .offset = skipped + offsetof(struct pt_placement, heading),
                                 .stride = stride,
                                 .divisor = 1},
                                PT_SET("offset", item->offset.x, item->offset.y, item->offset.z));
    bool ok = true;
    for (uint32_t i = 0; ok && i < item->batch_count; i++)
        ok = pt_draw_batch_draw(&item->batches[i], gpu, &whole, err);
    return ok;
}

bool pt_draw_item_draw(const struct pt_draw_item *item, struct pt_gpu *gpu,
                       const struct pt_pass *pass, struct pt_error *err)
{
    if (!item->mesh.triangle_count)
        return true;
    const int copies = item->instanced ? item->placement_count : 1;
    const int batch = pt_divide_up(TRIANGLES_PER_PASS, (int)item->mesh.triangle_count);
    bool ok = true;
    for (int first = 0; ok && first < copies; first += batch)
        ok = (first == 0 || pt_gpu_pace(gpu, err)) &&
             draw_copies(item, gpu, pass, first, PT_MIN(batch, copies - first), err);
    return ok;
}
