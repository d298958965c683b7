/* Putting a baked value into vertex colours. */
#include "scene/edit.h"

static void blend(struct pt_vec4 *color, float value, enum pt_paint mode)
{
    float *channels[] = {&color->x, &color->y, &color->z, &color->w};
    if (mode >= PT_PAINT_RED && mode <= PT_PAINT_ALPHA)
        *channels[mode - PT_PAINT_RED] = value;
    else
        for (int i = 0; i < 3; i++)
            *channels[i] = mode == PT_PAINT_MULTIPLY ? *channels[i] * value : value;
}

/* A vertex that the view has split, to shade faces flat, gets the mean of its copies. */
bool pt_scene_paint(struct pt_arena *arena, struct pt_scene *scene, const struct pt_mesh *flat,
                    struct pt_mesh_part part, const float *values, enum pt_paint mode,
                    struct pt_error *err)
{
    struct pt_primitive *primitive =
        &scene->meshes[scene->instances[part.instance].mesh].primitives[part.primitive];
    struct pt_mesh *mesh = &primitive->mesh;
    const struct pt_vec4 *old = mode == PT_PAINT_NEW_SET ? NULL : mesh->colors;
    struct pt_vec4 *colors = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err);
    struct mean {
        double sum, count;
    } *means = colors ? PT_NEW(arena, struct mean, mesh->vertex_count, err) : NULL;
    if (!means)
        return false;
    const uint32_t *corners = flat->indices + 3 * (size_t)part.first_triangle;
    for (size_t i = 0; i < 3 * (size_t)part.triangle_count; i++) {
        struct mean *mean = &means[flat->source_vertices[corners[i]]];
        *mean = (struct mean){mean->sum + values[corners[i]], mean->count + 1};
    }
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        colors[v] = old ? old[v] : (struct pt_vec4){1, 1, 1, 1};
        blend(&colors[v], means[v].count > 0 ? (float)(means[v].sum / means[v].count) : 1, mode);
    }
    pt_free(means);
    *(mode == PT_PAINT_NEW_SET ? &mesh->added_colors : &mesh->colors) = colors;
    primitive->edits |= mode == PT_PAINT_NEW_SET ? 0 : PT_EDIT_COLORS;
    return true;
}

bool pt_scene_paint_begin(struct pt_arena *arena, struct pt_scene *scene,
                          const struct pt_scene_layout *layout, struct pt_error *err)
{
    struct pt_scene_mesh *meshes = PT_NEW(arena, struct pt_scene_mesh, scene->instance_count, err);
    if (!meshes || !pt_scene_own_instances(arena, scene, err))
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < scene->instance_count; i++) {
        if (!pt_layout_bakes(layout, i) && pt_layout_use(layout, i).stand_in >= 0)
            continue;
        meshes[count] = scene->meshes[scene->instances[i].mesh];
        scene->instances[i].mesh = count++;
    }
    for (uint32_t i = 0; i < scene->instance_count; i++)
        if (pt_layout_use(layout, i).stand_in >= 0)
            scene->instances[i].mesh = scene->instances[pt_layout_use(layout, i).stand_in].mesh;
    scene->meshes = meshes;
    scene->mesh_count = count;
    return pt_scene_own_meshes(arena, scene, err);
}

bool pt_scene_whiten(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err)
{
    if (!pt_scene_own_meshes(arena, scene, err))
        return false;
    for (uint32_t m = 0; m < scene->mesh_count; m++) {
        for (uint32_t p = 0; p < scene->meshes[m].primitive_count; p++) {
            struct pt_primitive *primitive = &scene->meshes[m].primitives[p];
            struct pt_mesh *mesh = &primitive->mesh;
            if (!mesh->colors)
                continue;
            if (!(mesh->colors = PT_NEW(arena, struct pt_vec4, mesh->vertex_count, err)))
                return false;
            for (uint32_t v = 0; v < mesh->vertex_count; v++)
                mesh->colors[v] = (struct pt_vec4){1, 1, 1, 1};
            primitive->edits |= PT_EDIT_COLORS;
        }
    }
    return true;
}
