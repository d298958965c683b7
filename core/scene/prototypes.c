/* Choosing the instance that stands for all those of its mesh. */
#include "scene/flatten.h"

static bool measure(const struct pt_scene *scene, uint32_t instance, struct pt_instance_size *size,
                    struct pt_error *err)
{
    struct pt_instance alone = scene->instances[instance];
    struct pt_scene one = *scene;
    one.meshes += alone.mesh;
    one.instances = &alone;
    one.mesh_count = one.instance_count = 1;
    alone.mesh = 0;
    alone.hidden = false;
    struct pt_arena scratch = {0};
    struct pt_mesh flat;
    bool ok = pt_scene_flatten(&scratch, &one, PT_FLAT_UNSPLIT, &flat, err);
    for (uint32_t t = 0; ok && t < flat.triangle_count; t++)
        size->area += pt_mesh_face_area(&flat, t);
    size->box = ok ? pt_mesh_bounds(&flat) : pt_box_empty();
    pt_arena_clear(&scratch);
    return ok;
}

struct candidates {
    uint32_t count, best;
    double total, least_gap;
};

bool pt_scene_prototypes(struct pt_arena *arena, const struct pt_scene *scene,
                         struct pt_scene *prototypes, struct pt_instance_size **sizes,
                         struct pt_error *err)
{
    struct candidates *meshes = PT_NEW(arena, struct candidates, scene->mesh_count, err);
    struct pt_instance_size *size =
        meshes ? PT_NEW(arena, struct pt_instance_size, scene->instance_count, err) : NULL;
    *prototypes = *scene;
    if (!size || !pt_scene_own_instances(arena, prototypes, err))
        return false;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        struct candidates *mesh = &meshes[scene->instances[i].mesh];
        if (pt_scene_has_copies(scene) && !measure(scene, i, &size[i], err))
            return false;
        *mesh = (struct candidates){mesh->count + 1, i, mesh->total + size[i].area, INFINITY};
    }
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        struct candidates *mesh = &meshes[scene->instances[i].mesh];
        double gap =
            size[i].area > 0 ? fabs(log(size[i].area * mesh->count / mesh->total)) : INFINITY;
        if (gap < mesh->least_gap) {
            mesh->least_gap = gap;
            mesh->best = i;
        }
    }
    prototypes->instance_count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++)
        if (meshes[scene->instances[i].mesh].best == i)
            prototypes->instances[prototypes->instance_count++] = scene->instances[i];
    for (uint32_t i = 0; i < prototypes->instance_count; i++)
        prototypes->instances[i].hidden = false;
    pt_free(meshes);
    if (sizes)
        *sizes = size;
    return true;
}
