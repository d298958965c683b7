#include "formats/scene_file.h"

#include "base/limits.h"
#include "formats/assimp/apart.h"
#include "formats/gltf/read.h"
#include "formats/obj/read.h"
#include "scene/pose.h"

struct scene_format {
    const char *extension;
    bool (*read)(struct pt_arena *arena, const struct pt_file *file,
                 const struct pt_read_options *options, struct pt_scene *scene,
                 struct pt_error *err);
    bool keeps_bytes; /* the scene points into the file */
};

static const struct scene_format formats[] = {
    {.extension = ".gltf", .read = pt_gltf_read, .keeps_bytes = true},
    {.extension = ".glb", .read = pt_gltf_read, .keeps_bytes = true},
    {.extension = ".obj", .read = pt_obj_read},
    {.extension = ".fbx", .read = pt_assimp_read_apart},
    {.extension = ".ply", .read = pt_assimp_read_apart},
    {.extension = ".stl", .read = pt_assimp_read_apart},
};

static const struct scene_format *format_of(const char *path, struct pt_error *err)
{
    for (size_t i = 0; i < PT_COUNT(formats); i++)
        if (pt_path_has_extension(path, formats[i].extension))
            return &formats[i];
    pt_fail(err, PT_BAD_INPUT,
            "cannot tell the mesh format of \"%s\"; use a file that ends in .obj, .gltf, .glb, "
            ".fbx, .ply or .stl",
            path);
    return NULL;
}

static bool draws_area(struct pt_posing pose)
{
    const struct pt_mesh *mesh = &pose.primitive->mesh;
    struct pt_vec3 corners[3];
    const struct pt_mesh face = {.positions = corners, .indices = (uint32_t[]){0, 1, 2}};
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++) {
        double at[3];
        pt_posing_vertex(&pose, mesh->indices[i], at);
        corners[i % 3] = (struct pt_vec3){(float)at[0], (float)at[1], (float)at[2]};
        if (i % 3 == 2 && pt_length(pt_mesh_face_normal(&face, 0)) > 0)
            return true;
    }
    return false;
}

static bool is_moved(const struct pt_scene *scene, const struct pt_instance *instance)
{
    const struct pt_transform at_origin = pt_transform_translation(scene->origin);
    return !pt_transform_equals(&instance->world, &at_origin);
}

static bool finish(struct pt_arena *arena, const struct pt_read_options *options,
                   struct pt_scene *scene, struct pt_error *err)
{
    bool area = false, moved = false;
    int uv_sets = 0;
    for (const struct pt_instance *at = scene->instances;
         at && at < scene->instances + scene->instance_count; at++) {
        const struct pt_scene_mesh *mesh = &scene->meshes[at->mesh];
        moved |= is_moved(scene, at);
        for (uint32_t p = 0; p < mesh->primitive_count; p++) {
            area = area || draws_area(pt_posing_begin(at, &mesh->primitives[p], scene->origin));
            uv_sets = PT_MAX(uv_sets, pt_mesh_uv_set_count(&mesh->primitives[p].mesh));
        }
    }
    if (!scene->instance_count)
        return pt_fail(err, PT_BAD_INPUT,
                       "the mesh has no faces; export surfaces, not only points, lines or curves");
    if (!area)
        return pt_fail(err, PT_BAD_INPUT,
                       "every face of the mesh has zero area; see that it is not scaled to "
                       "nothing, and is exported with enough digits");
    scene->from_file = true;
    scene->partial = options->object_count > 0;
    return pt_read_options_check_uv_set(options, uv_sets, err) &&
           (!moved || scene->node_count == 1 ||
            pt_texts_add(arena, &scene->structure, "nodes", err));
}

bool pt_scene_parse(struct pt_arena *arena, const struct pt_file *file,
                    const struct pt_read_options *options, struct pt_scene *scene,
                    struct pt_error *err)
{
    const struct scene_format *format = format_of(file->path, err);
    if (!format)
        return false;
    struct pt_place place = pt_at(file->path, 0, 0);
    if (file->size == 0)
        return pt_refuse(err, place, "the file is empty; export the mesh again");
    return (format->read(arena, file, options, scene, err) && finish(arena, options, scene, err)) ||
           pt_locate(err, place);
}

bool pt_scene_read(struct pt_arena *arena, const char *path, const struct pt_read_options *options,
                   struct pt_scene *scene, struct pt_error *err)
{
    const struct scene_format *format = format_of(path, err);
    struct pt_arena scratch = {0};
    struct pt_file file;
    bool ok =
        format &&
        pt_file_read(format->keeps_bytes ? arena : &scratch, path, PT_MAX_FILE_BYTES, &file, err) &&
        (!options->file_read || options->file_read(options->context, path, true, err)) &&
        pt_scene_parse(arena, &file, options, scene, err);
    pt_arena_clear(&scratch);
    return ok;
}
