#include "scene/scene.h"

#include "base/limits.h"
#include "geometry/merge.h"
#include "scene/pose.h"

#include <string.h>

const struct pt_scene *pt_scene_of_mesh(struct pt_lone_scene *lone, const struct pt_mesh *mesh)
{
    const struct pt_transform place = pt_transform_translation(mesh->origin);
    *lone = (struct pt_lone_scene){
        .scene = {.nodes = &lone->node,
                  .meshes = &lone->mesh,
                  .instances = &lone->instance,
                  .materials = &lone->material,
                  .node_count = 1,
                  .mesh_count = 1,
                  .instance_count = 1,
                  .material_count = 1},
        .node = {.parent = -1, .transform = place},
        .mesh = {.primitives = &lone->primitive, .primitive_count = 1},
        .primitive.mesh = *mesh,
        .instance = {.copy = -1, .world = place},
        .material = pt_material_plain(NULL),
    };
    memcpy(lone->scene.origin, mesh->origin, sizeof mesh->origin);
    struct pt_mesh *own = &lone->primitive.mesh;
    memset(own->origin, 0, sizeof own->origin);
    own->parts = NULL;
    own->part_count = 0;
    own->uv_sets[0] = own->uv_sets[0] ? own->uv_sets[0] : own->uvs;
    return &lone->scene;
}

bool pt_scene_add_instance(struct pt_arena *arena, struct pt_scene *scene,
                           struct pt_instance instance, struct pt_error *err)
{
    if (scene->instance_count == PT_MAX_INSTANCES)
        return pt_fail(err, PT_BAD_INPUT, "the scene has more than %d instances; read it in parts",
                       PT_MAX_INSTANCES);
    if (!PT_RESERVE(arena, scene->instances, scene->instance_count + 1, err))
        return false;
    scene->instances[scene->instance_count++] = instance;
    return true;
}

static bool extend(const struct pt_scene *scene, struct pt_posing *pose, struct pt_extent *extent,
                   struct pt_error *err)
{
    for (uint32_t v = 0; v < pose->primitive->mesh.vertex_count; v++) {
        double point[3];
        pt_posing_vertex(pose, v, point);
        const char *name = pt_instance_name(scene, pose->instance);
        if (!(fabs(point[0]) + fabs(point[1]) + fabs(point[2]) <= PT_MAX_COORDINATE))
            return pt_fail(err, PT_BAD_INPUT,
                           "vertex %u of %s is NaN, infinite or beyond %g; mend or delete it, or "
                           "mend its object's transform",
                           v, name ? name : "the mesh", PT_MAX_COORDINATE);
        pt_extent_add(extent, point);
    }
    return true;
}

bool pt_scene_choose_origin(struct pt_scene *scene, struct pt_error *err)
{
    static const double zero[3] = {0};
    struct pt_extent extent = pt_extent_empty();
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        const struct pt_scene_mesh *mesh = &scene->meshes[scene->instances[i].mesh];
        for (uint32_t p = 0; p < mesh->primitive_count; p++) {
            struct pt_posing pose =
                pt_posing_begin(&scene->instances[i], &mesh->primitives[p], zero);
            if (!extend(scene, &pose, &extent, err))
                return false;
        }
    }
    pt_extent_origin(&extent, scene->origin);
    return true;
}

void pt_scene_turn_z_up(struct pt_scene *scene)
{
    static const struct pt_transform turn = {{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, -1, 0, 0}}};
    for (struct pt_scene_node *at = scene->nodes; at < scene->nodes + scene->node_count; at++)
        if (at->parent < 0)
            at->transform = pt_transform_compose(&turn, &at->transform);
    for (uint32_t i = 0; i < scene->instance_count; i++)
        scene->instances[i].world = pt_transform_compose(&turn, &scene->instances[i].world);
    const double y = scene->origin[1];
    scene->origin[1] = scene->origin[2];
    scene->origin[2] = 0 - y;
}

const char *pt_instance_name(const struct pt_scene *scene, const struct pt_instance *instance)
{
    const char *name = scene->nodes[instance->node].name;
    return name ? name : scene->meshes[instance->mesh].name;
}

size_t pt_scene_drawn_triangles(const struct pt_scene *scene)
{
    size_t count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        count += pt_scene_mesh_triangles(&scene->meshes[scene->instances[i].mesh]);
    return count;
}

/* A copy of a table, with room for `more` items. */
static void *copy_table(struct pt_arena *arena, const void *items, size_t count, size_t more,
                        size_t size, struct pt_error *err)
{
    void *copy = pt_alloc(arena, count + more, size, err);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

#define OWN(table, count, more) \
    (((table) = copy_table(arena, table, count, more, sizeof *(table), err)) != NULL)

bool pt_scene_own_meshes(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    bool ok = OWN(scene->meshes, scene->mesh_count, 0);
    for (uint32_t i = 0; ok && i < scene->mesh_count; i++)
        ok = OWN(scene->meshes[i].primitives, scene->meshes[i].primitive_count, 0);
    return ok;
}

bool pt_scene_own_instances(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    return OWN(scene->instances, scene->instance_count, 0);
}

bool pt_scene_own_materials(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    bool ok = OWN(scene->images, scene->image_count, pt_scene_atlas_count(scene)) &&
              OWN(scene->materials, scene->material_count, 0);
    for (uint32_t i = 0; ok && i < scene->material_count; i++)
        ok = OWN(scene->materials[i].maps, scene->materials[i].map_count, 1);
    return ok;
}
