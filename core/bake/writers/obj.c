#include "bake/job.h"
#include "bake/maps.h"
#include "base/table.h"
#include "formats/obj/write.h"
#include "scene/flatten.h"

#include <string.h>

enum { SLICE_TRIANGLES = 250000 };

/* Whether the one set of UVs that an OBJ has is what a primitive reads the map with. */
static bool fits_uvs(const struct pt_map *map, const struct pt_scene *scene,
                     const struct pt_mesh_part *part)
{
    const struct pt_instance *instance = &scene->instances[part->instance];
    const struct pt_mesh *mesh = &scene->meshes[instance->mesh].primitives[part->primitive].mesh;
    const struct pt_atlas_place *place = pt_place_in_atlas(scene, instance, part->primitive);
    return map->uv_set == PT_ATLAS_UVS ||
           (pt_uv_transform_equals(&map->transform, &place->transform) &&
            map->uv_set == pt_mesh_kept_uv_set(mesh));
}

static bool copy_material(struct pt_arena *arena, struct pt_material *material, int32_t atlas,
                          struct pt_error *err)
{
    if (atlas == PT_NO_ATLAS)
        pt_material_drop_baked_maps(material);
    if (!(material->maps =
              pt_copy(arena, material->maps, material->map_count, sizeof *material->maps, err)))
        return false;
    for (struct pt_map *map = material->maps; map < material->maps + material->map_count; map++) {
        if (map->uv_set != PT_ATLAS_UVS)
            continue;
        map->image += atlas;
        /* A baked map holds the whole of its value. */
        float *factors = !strcmp(map->name, PT_MAP_COLOR) ? material->color : material->emission;
        for (int c = 0; pt_map_is_color(map->name) && c < 3; c++)
            factors[c] = 1;
    }
    return true;
}

/* Gives the parts a material for each atlas that one of theirs is in, with that atlas's images. */
static bool split_materials(struct pt_export *export, struct pt_mesh *flat, struct pt_error *err)
{
    struct pt_scene *scene = &export->scene;
    struct pt_table numbers = {.arena = export->arena};
    const struct pt_material *given = scene->materials;
    if (!pt_material_has_baked_map(given))
        return true;
    scene->materials = NULL;
    scene->material_count = scene->atlas_count = 0;
    for (struct pt_mesh_part *part = flat->parts; part < flat->parts + flat->part_count; part++) {
        const int32_t key[] = {(int32_t)part->material, part->atlas};
        int32_t *number = pt_table_at(&numbers, key, sizeof key, err);
        if (!number || !PT_RESERVE(export->arena, scene->materials, scene->material_count + 1, err))
            return false;
        if (*number < 0) {
            *number = (int32_t)scene->material_count++;
            scene->materials[*number] = given[part->material];
            if (!copy_material(export->arena, &scene->materials[*number], part->atlas, err))
                return false;
        }
        part->material = *number;
    }
    return true;
}

static bool has_statement(const struct pt_scene *scene, const struct pt_map *map)
{
    if (!strcmp(map->name, PT_MAP_ROUGHNESS))
        return scene->images[map->image].channels == 1;
    return map->uv_set == PT_ATLAS_UVS || !strcmp(map->name, PT_MAP_COLOR) ||
           !strcmp(map->name, PT_MAP_NORMAL) || !strcmp(map->name, PT_MAP_EMISSION);
}

/* Leaves the materials that the parts use only the maps that an MTL can show, and the others none.
 * Returns which are used. */
static const bool *choose_maps(struct pt_export *export, const struct pt_mesh *flat,
                               struct pt_error *err)
{
    struct pt_scene *scene = &export->scene;
    bool *used = PT_NEW(export->arena, bool, scene->material_count, err), lost = false;
    if (!used || !pt_scene_own_materials(export->arena, scene, err))
        return NULL;
    for (const struct pt_mesh_part *part = flat->parts; part < flat->parts + flat->part_count;
         part++) {
        struct pt_material *material = &scene->materials[part->material];
        uint32_t kept = 0;
        for (uint32_t i = 0; i < material->map_count; i++) {
            const struct pt_map map = material->maps[i];
            if (has_statement(scene, &map) && fits_uvs(&map, scene, part))
                material->maps[kept++] = map;
            else
                lost |= pt_material_map(material, map.name) == &material->maps[i];
        }
        material->map_count = kept;
        used[part->material] = true;
    }
    for (uint32_t i = 0; i < scene->material_count; i++)
        scene->materials[i].map_count *= used[i];
    scene->document = NULL;
    return !lost || pt_export_lose(export, "textures that an MTL cannot show", err) ? used : NULL;
}

static bool has_look(const struct pt_material *material)
{
    const float *color = material->color, *emission = material->emission;
    return material->map_count || color[0] + color[1] + color[2] + color[3] != 4 ||
           emission[0] + emission[1] + emission[2] > 0;
}

/* In a library each needs a name, and no two the same. */
static const char **name_materials(struct pt_export *export, const bool *used, bool library,
                                   struct pt_error *err)
{
    const struct pt_scene *scene = &export->scene;
    const char **names = PT_NEW(export->arena, const char *, scene->material_count, err);
    struct pt_table seen = {.arena = export->arena};
    for (uint32_t i = 0; names && i < scene->material_count; i++) {
        const char *name = scene->materials[i].name;
        names[i] = library && !(name && *name) ? "baked" : name;
        while (used[i] && names[i]) {
            int32_t *user = pt_table_at(&seen, names[i], strlen(names[i]), err);
            if (user && *user < 0) {
                *user = (int32_t)i;
                break;
            }
            if (!user || !(names[i] = pt_format(export->arena, err, "%s.%u", names[i], i)))
                return NULL;
        }
    }
    return names;
}

static const char *link_of(const struct pt_scene *scene, const struct pt_material *material,
                           const char *name)
{
    const struct pt_map *map = pt_material_map(material, name);
    return map ? scene->images[map->image].link : NULL;
}

static bool write_library(FILE *stream, const struct pt_scene *scene, const bool *used,
                          const char *const *names, struct pt_error *err)
{
    for (uint32_t i = 0; i < scene->material_count; i++) {
        const struct pt_material *material = &scene->materials[i];
        const struct pt_mtl mtl = {.name = names[i],
                                   .factors = material,
                                   .occlusion_map = link_of(scene, material, PT_MAP_OCCLUSION),
                                   .color_map = link_of(scene, material, PT_MAP_COLOR),
                                   .normal_map = link_of(scene, material, PT_MAP_NORMAL),
                                   .roughness_map = link_of(scene, material, PT_MAP_ROUGHNESS),
                                   .emission_map = link_of(scene, material, PT_MAP_EMISSION)};
        if (used[i] && !pt_mtl_write(stream, &mtl, err))
            return false;
    }
    return true;
}

static bool write_materials(struct pt_export *export, const struct pt_mesh *flat,
                            struct pt_obj_options *options, struct pt_error *err)
{
    const bool *used = choose_maps(export, flat, err);
    bool library = false;
    for (uint32_t i = 0; used && i < export->scene.material_count; i++)
        library |= used[i] && has_look(&export->scene.materials[i]);
    if (!used || !(options->materials = name_materials(export, used, library, err)))
        return false;
    if (!library)
        return true;
    const char *pattern = pt_path_with_suffix(export->arena, export->output->path, ".mtl", err);
    struct pt_staged *file = NULL;
    if (!pattern || !pt_maps_link(export, true, err) ||
        !(file = pt_output_open(export->output, pattern, export->frame, 0, err)))
        return false;
    options->library = pt_path_name(file->path);
    return pt_stage_close(
        file, write_library(file->stream, &export->scene, used, options->materials, err), err);
}

/* Flattens a few instances at a time, since all of a level's would take many times its memory.
 * `parts` are those of the whole. */
static bool write_instances(FILE *stream, const struct pt_scene *scene,
                            const struct pt_mesh_part *parts, struct pt_obj_options options,
                            struct pt_error *err)
{
    struct pt_obj_progress progress = {0};
    struct pt_scene slice = *scene;
    const struct pt_instance *end = scene->instances + scene->instance_count;
    const size_t most = pt_scene_has_copies(scene) ? SLICE_TRIANGLES : SIZE_MAX;
    options.progress = &progress;
    bool ok = true;
    for (; ok && slice.instances < end; slice.instances += slice.instance_count) {
        size_t triangles = 0;
        for (slice.instance_count = 0;
             triangles < most && slice.instances + slice.instance_count < end;)
            triangles += pt_scene_mesh_triangles(
                &scene->meshes[slice.instances[slice.instance_count++].mesh]);
        struct pt_arena scratch = {0};
        struct pt_mesh flat;
        ok = pt_scene_flatten(&scratch, &slice, PT_FLAT_DRAWN, &flat, err);
        for (uint32_t i = 0; ok && i < flat.part_count; i++)
            flat.parts[i].material = parts++->material;
        ok = ok && pt_obj_write(stream, &flat, &options, err);
        pt_arena_clear(&scratch);
    }
    return ok;
}

static bool write_scene(struct pt_export *export, struct pt_error *err)
{
    const struct pt_output *output = export->output;
    struct pt_obj_options options = {.pool = output->job->preset->graph.pool};
    struct pt_mesh flat;
    struct pt_staged *file;
    return pt_export_flatten(export, PT_FLAT_PARTS, &flat, err) &&
           split_materials(export, &flat, err) && write_materials(export, &flat, &options, err) &&
           (file = pt_output_open(output, output->path, export->frame, 0, err)) &&
           pt_stage_close(file,
                          write_instances(file->stream, &export->scene, flat.parts, options, err),
                          err) &&
           pt_export_warn(export, file->path, err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    return pt_export_with(write_scene, output, value->scene, frame, err);
}

const struct pt_writer pt_obj_writer = {
    .name = "obj",
    .summary = "a Wavefront OBJ file for each frame",
    .description =
        "It has the scene as it is drawn at rest, with the UVs that maps are baked for. Materials "
        "with colours or maps go into an .mtl file. That names the PNGs which other outputs write "
        "of baked maps; any other image is written beside the mesh, with its name, such as "
        "_occlusion, after the stem.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".obj"),
    .write = write_frame,
};
