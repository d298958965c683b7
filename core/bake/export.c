#include "bake/export.h"

#include "bake/job.h"
#include "scene/flatten.h"

enum { MOST_LOSSES_NAMED = 16 };

bool pt_export_with(bool (*write)(struct pt_export *export, struct pt_error *err),
                    struct pt_output *output, const struct pt_scene *scene, int frame,
                    struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = write(
        &(struct pt_export){.output = output, .frame = frame, .arena = &scratch, .scene = *scene},
        err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_export_lose(struct pt_export *export, const char *what, struct pt_error *err)
{
    return what && pt_texts_add_once(export->arena, &export->losses, what, err);
}

static bool lose_all(struct pt_export *export, const struct pt_texts *list, struct pt_error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < list->count; i++)
        ok = pt_export_lose(export, list->items[i], err);
    return ok;
}

bool pt_export_flatten(struct pt_export *export, unsigned how, struct pt_mesh *flat,
                       struct pt_error *err)
{
    const struct pt_scene *scene = &export->scene;
    bool uv_sets = false, colors = false;
    for (uint32_t m = 0; !(how & PT_FLAT_ALL_SETS) && m < scene->mesh_count; m++) {
        for (uint32_t p = 0; p < scene->meshes[m].primitive_count; p++) {
            const struct pt_mesh *mesh = &scene->meshes[m].primitives[p].mesh;
            colors |= mesh->added_colors != NULL;
            for (int set = 0; scene->from_file && set < PT_MAX_UV_SETS; set++)
                uv_sets |= mesh->uv_sets[set] && mesh->uv_sets[set] != mesh->uvs;
        }
    }
    return lose_all(export, &scene->structure, err) &&
           (!uv_sets || pt_export_lose(export, "UV sets other than the one for baking", err)) &&
           (!colors || pt_export_lose(export, "further sets of vertex colours", err)) &&
           pt_scene_flatten(export->arena, scene, how, flat, err);
}

bool pt_export_drop_maps(struct pt_export *export, struct pt_error *err)
{
    struct pt_scene *scene = &export->scene;
    bool textured = false;
    if (!pt_scene_own_materials(export->arena, scene, err))
        return false;
    for (uint32_t i = 0; i < scene->material_count; i++) {
        struct pt_material *material = &scene->materials[i];
        textured |= material->map_count && material->maps->uv_set != PT_ATLAS_UVS;
        material->map_count = 0;
    }
    scene->image_count = 0;
    scene->document = NULL;
    return !textured || pt_export_lose(export, "textures", err);
}

/* A sequence would have the same said of every frame. */
static const struct pt_monitor *monitor_of(const struct pt_export *export)
{
    return export->frame == export->output->frame ? export->output->job->preset->graph.monitor
                                                  : NULL;
}

bool pt_export_warn(struct pt_export *export, const char *path, struct pt_error *err)
{
    const char *list = lose_all(export, &export->scene.unread, err)
                           ? pt_texts_join(export->arena, &export->losses, MOST_LOSSES_NAMED, err)
                           : NULL;
    if (list && *list)
        pt_say(monitor_of(export), PT_WARNING, export->output->place,
               "\"%s\" is written without the asset's %s", path, list);
    return list != NULL;
}

bool pt_export_gltf(struct pt_export *export, const char *pattern, struct pt_gltf_options options,
                    struct pt_error *err)
{
    options.name = export->output->job->name;
    options.monitor = monitor_of(export);
    options.place = export->output->place;
    struct pt_staged *file = pt_output_open(export->output, pattern, export->frame, 0, err);
    return file &&
           pt_stage_close(file, pt_gltf_write(file->stream, &export->scene, &options, err), err) &&
           pt_export_warn(export, file->path, err);
}
