/* The edits that concern maps, and the UVs and tangents that those are read with. */
#include "geometry/normals.h"
#include "geometry/tangents.h"
#include "scene/edit.h"

#include <string.h>

bool pt_scene_set_map(struct pt_arena *arena, struct pt_scene *scene, const char *name,
                      const struct pt_image *const *baked, int channels, struct pt_error *err)
{
    if (!pt_scene_own_materials(arena, scene, err))
        return false;
    const struct pt_map map = {.name = name, .image = scene->image_count, .uv_set = PT_ATLAS_UVS};
    for (uint32_t i = 0; i < pt_scene_atlas_count(scene); i++) {
        const char *atlas = scene->atlas_count ? scene->atlases[i].name : NULL;
        const char *own = atlas ? pt_format(arena, err, "%s_%s", name, atlas) : name;
        if (!own)
            return false;
        scene->images[scene->image_count++] =
            (struct pt_scene_image){.name = own, .baked = baked[i], .channels = channels};
    }
    for (uint32_t i = 0; i < scene->material_count; i++) {
        struct pt_material *material = &scene->materials[i];
        const struct pt_map *old = pt_material_map(material, name);
        bool rebaked = old && old->uv_set == PT_ATLAS_UVS;
        material->maps[rebaked ? old - material->maps : material->map_count++] = map;
    }
    return true;
}

const struct pt_image *pt_scene_baked_map(const struct pt_scene *scene, const char *name,
                                          int32_t atlas)
{
    const struct pt_map *map = pt_material_map(scene->materials, name);
    return map ? scene->images[map->image + atlas].baked : NULL;
}

bool pt_scene_drop_baked_maps(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    if (!pt_scene_own_materials(arena, scene, err))
        return false;
    for (uint32_t i = 0; i < scene->material_count; i++)
        pt_material_drop_baked_maps(&scene->materials[i]);
    return true;
}

bool pt_scene_drop_uvs(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    if (!pt_scene_own_materials(arena, scene, err) || !pt_scene_own_meshes(arena, scene, err) ||
        !pt_scene_own_instances(arena, scene, err))
        return false;
    for (uint32_t i = 0; i < scene->material_count; i++) {
        scene->materials[i].map_count = 0;
        scene->materials[i].untextured = true;
        scene->materials[i].has_opacity_map = false;
    }
    for (uint32_t i = 0; i < scene->instance_count; i++)
        scene->instances[i].places = NULL;
    scene->atlas_count = 0;
    for (uint32_t m = 0; m < scene->mesh_count; m++) {
        for (uint32_t p = 0; p < scene->meshes[m].primitive_count; p++) {
            struct pt_primitive *primitive = &scene->meshes[m].primitives[p];
            memset(primitive->mesh.uv_sets, 0, sizeof primitive->mesh.uv_sets);
            primitive->mesh.uvs = NULL;
            primitive->mesh.tangents = NULL;
            primitive->mesh.triangles_without_uvs = 0;
            primitive->place = (struct pt_atlas_place){0};
            primitive->edits |= PT_EDIT_NO_UVS;
        }
    }
    return true;
}

bool pt_scene_use_occlusion_uvs(struct pt_arena *arena, struct pt_scene *scene, bool *changed,
                                struct pt_error *err)
{
    struct pt_scene edited = *scene;
    bool differs = *changed = false;
    if (!pt_scene_own_meshes(arena, &edited, err))
        return false;
    for (uint32_t m = 0; m < edited.mesh_count; m++) {
        for (uint32_t p = 0; p < edited.meshes[m].primitive_count; p++) {
            struct pt_primitive *primitive = &edited.meshes[m].primitives[p];
            if (primitive->place.atlas == PT_NO_ATLAS)
                continue;
            const struct pt_map *map =
                pt_material_map(&scene->materials[primitive->material], PT_MAP_OCCLUSION);
            if (!map || map->uv_set == PT_ATLAS_UVS || !primitive->mesh.uv_sets[map->uv_set])
                return true;
            differs |= primitive->mesh.uvs != primitive->mesh.uv_sets[map->uv_set];
            primitive->mesh.uvs = primitive->mesh.uv_sets[map->uv_set];
            primitive->mesh.tangents = NULL;
            primitive->place.transform = map->transform;
        }
    }
    *changed = differs;
    *scene = differs ? edited : *scene;
    return true;
}

static bool add_tangents(struct pt_arena *arena, struct pt_primitive *primitive,
                         struct pt_error *err)
{
    struct pt_mesh *mesh = &primitive->mesh;
    const struct pt_vec3 *normals = mesh->normals;
    if (mesh->tangents)
        return true;
    if (mesh->triangle_count &&
        (!pt_mesh_number_vertices(arena, mesh, err) ||
         !pt_mesh_add_normals(arena, mesh, (struct pt_smoothing){.crease_degrees = 0}, mesh, err)))
        return false;
    primitive->edits |= mesh->normals != normals ? PT_EDIT_NORMALS : 0;
    if (mesh->uvs && mesh->triangle_count)
        return pt_mesh_add_tangents(arena, mesh, mesh, err);
    /* It gets no map, but the flattened view has tangents only if all its parts do. */
    return (mesh->tangents = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err)) != NULL;
}

bool pt_scene_add_tangents(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    bool ok = pt_scene_own_meshes(arena, scene, err);
    for (uint32_t m = 0; ok && m < scene->mesh_count; m++)
        for (uint32_t p = 0; ok && p < scene->meshes[m].primitive_count; p++)
            ok = add_tangents(arena, &scene->meshes[m].primitives[p], err);
    return ok;
}

static bool add_map_tangents(struct pt_arena *arena, const struct pt_map *map,
                             struct pt_primitive *primitive, struct pt_error *err)
{
    enum { LAST = PT_MAX_UV_SETS - 1 };
    struct pt_mesh *mesh = &primitive->mesh;
    if (!map)
        return mesh->tangents ||
               (mesh->tangents = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err));
    if (map->uv_set == PT_ATLAS_UVS || mesh->uv_sets[map->uv_set] == mesh->uvs)
        return add_tangents(arena, primitive, err);
    /* The `uvs` wait in one of the sets, so that they are split with the rest. */
    const int own = pt_mesh_kept_uv_set(mesh) < 0 ? LAST : pt_mesh_kept_uv_set(mesh);
    struct pt_vec2 *wanted = mesh->uv_sets[map->uv_set];
    mesh->uv_sets[own] = mesh->uvs;
    mesh->uvs = wanted;
    mesh->tangents = NULL;
    const bool ok = add_tangents(arena, primitive, err);
    mesh->uvs = mesh->uv_sets[own];
    return ok;
}

bool pt_scene_add_map_tangents(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    bool ok = pt_scene_own_meshes(arena, scene, err);
    for (uint32_t m = 0; ok && m < scene->mesh_count; m++) {
        for (uint32_t p = 0; ok && p < scene->meshes[m].primitive_count; p++) {
            struct pt_primitive *primitive = &scene->meshes[m].primitives[p];
            const struct pt_material *material = &scene->materials[primitive->material];
            ok = add_map_tangents(arena, pt_material_map(material, PT_MAP_NORMAL), primitive, err);
        }
    }
    return ok;
}
