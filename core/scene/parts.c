/* Making a scene of a mesh's parts. */
#include "scene/flatten.h"

#include <stdlib.h>
#include <string.h>

static bool add_primitive(struct pt_arena *arena, const struct pt_mesh *mesh,
                          struct pt_mesh_part part, uint32_t *marks, struct pt_primitive *primitive,
                          struct pt_error *err)
{
    struct pt_mesh untraced = *mesh;
    untraced.source_vertices = NULL;
    memset(untraced.origin, 0, sizeof untraced.origin);
    uint32_t *used;
    *primitive = (struct pt_primitive){.material = part.material, .place.atlas = part.atlas};
    if (!pt_mesh_extract(arena, &untraced, mesh->indices + 3 * (size_t)part.first_triangle,
                         part.triangle_count, marks, &primitive->mesh, &used, err))
        return false;
    primitive->mesh.source_vertices = used;
    return true;
}

bool pt_scene_set_parts(struct pt_arena *arena, struct pt_scene *scene, const struct pt_mesh *mesh,
                        struct pt_error *err)
{
    const uint32_t count = pt_mesh_part_count(mesh);
    struct pt_primitive *primitives = PT_NEW(arena, struct pt_primitive, count, err);
    uint32_t *marks = primitives ? PT_NEW(arena, uint32_t, mesh->vertex_count, err) : NULL;
    if (!marks || !(scene->meshes = PT_NEW(arena, struct pt_scene_mesh, count, err)) ||
        !(scene->instances = PT_NEW(arena, struct pt_instance, count, err)))
        return false;
    memcpy(scene->origin, mesh->origin, sizeof scene->origin);
    uint32_t made = 0;
    for (uint32_t i = 0; i < count; i++) {
        struct pt_mesh_part part = pt_mesh_part_at(mesh, i);
        if (!made || scene->instances[made - 1].node != part.instance) {
            scene->meshes[made] = (struct pt_scene_mesh){.name = scene->nodes[part.instance].name,
                                                         .primitives = &primitives[i]};
            scene->instances[made] =
                (struct pt_instance){.node = part.instance,
                                     .mesh = made,
                                     .copy = -1,
                                     .world = pt_transform_translation(mesh->origin)};
            made++;
        }
        scene->meshes[made - 1].primitive_count++;
        if (!add_primitive(arena, mesh, part, marks, &primitives[i], err))
            return false;
    }
    scene->mesh_count = scene->instance_count = made;
    pt_free(marks);
    return true;
}

static int by_material(const void *first, const void *second)
{
    const struct pt_mesh_part *a = first, *b = second;
    if (a->material != b->material)
        return a->material < b->material ? -1 : 1;
    if (a->atlas != b->atlas)
        return a->atlas < b->atlas ? -1 : 1;
    return (a->first_triangle > b->first_triangle) - (a->first_triangle < b->first_triangle);
}

/* Leaves the mesh one part for each material and atlas. */
static bool sort_parts(struct pt_arena *scratch, struct pt_mesh *mesh, struct pt_error *err)
{
    if (!mesh->parts)
        return true;
    struct pt_mesh_part *parts =
        pt_copy(scratch, mesh->parts, mesh->part_count, sizeof *parts, err);
    uint32_t *indices =
        parts ? PT_NEW(scratch, uint32_t, 3 * (size_t)mesh->triangle_count, err) : NULL;
    if (!indices)
        return false;
    qsort(parts, mesh->part_count, sizeof *parts, by_material);
    uint32_t count = 0, triangles = 0;
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        const struct pt_mesh_part part = parts[i];
        if (!part.triangle_count)
            continue;
        if (!count || parts[count - 1].material != part.material ||
            parts[count - 1].atlas != part.atlas)
            parts[count++] = (struct pt_mesh_part){
                .first_triangle = triangles, .material = part.material, .atlas = part.atlas};
        memcpy(indices + 3 * (size_t)triangles, mesh->indices + 3 * (size_t)part.first_triangle,
               part.triangle_count * sizeof(uint32_t[3]));
        parts[count - 1].triangle_count += part.triangle_count;
        triangles += part.triangle_count;
    }
    mesh->parts = parts;
    mesh->part_count = count;
    mesh->indices = indices;
    return true;
}

bool pt_scene_collapse(struct pt_arena *arena, struct pt_scene *scene, const struct pt_mesh *flat,
                       struct pt_error *err)
{
    const struct pt_scene_node node = {.parent = -1,
                                       .transform = pt_transform_translation(flat->origin)};
    struct pt_arena scratch = {0};
    struct pt_mesh sorted = *flat;
    scene->collapsed = true;
    scene->node_count = 1;
    bool ok = (scene->nodes = pt_copy(arena, &node, 1, sizeof node, err)) &&
              sort_parts(&scratch, &sorted, err) && pt_scene_set_parts(arena, scene, &sorted, err);
    pt_arena_clear(&scratch);
    return ok;
}
