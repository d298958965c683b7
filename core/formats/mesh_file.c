#include "formats/mesh_file.h"

#include "base/limits.h"
#include "formats/assimp/apart.h"
#include "formats/obj/read.h"
#include "geometry/degenerate.h"
#include "geometry/normals.h"
#include "geometry/weld.h"

#include <string.h>

struct format {
    const char *extension;
    bool (*read)(struct pt_arena *arena, const struct pt_file *file,
                 const struct pt_mesh_options *options, struct pt_raw_mesh *raw,
                 struct pt_error *err);
};

static const struct format formats[] = {
    {".obj", pt_obj_read},          {".gltf", pt_assimp_read_apart}, {".glb", pt_assimp_read_apart},
    {".fbx", pt_assimp_read_apart}, {".ply", pt_assimp_read_apart},  {".stl", pt_assimp_read_apart},
};

static const struct format *format_of(const char *path, struct pt_error *err)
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

static bool finish(struct pt_arena *scratch, const char *path, const struct pt_monitor *monitor,
                   struct pt_raw_mesh *raw, struct pt_error *err)
{
    struct pt_mesh *mesh = &raw->mesh;
    uint32_t count = mesh->triangle_count;
    if (count == 0)
        return pt_fail(err, PT_BAD_INPUT,
                       "the mesh has no faces; export surfaces, not only points, lines or curves");
    if (!pt_mesh_drop_degenerate(scratch, mesh, raw->smoothing_groups, mesh, err))
        return false;
    uint32_t dropped = count - mesh->triangle_count;
    if (dropped == count)
        return pt_fail(err, PT_BAD_INPUT,
                       "every face of the mesh has zero area; see that it is not scaled to "
                       "nothing, and is exported with enough digits");
    if (dropped)
        pt_say(monitor, PT_NOTE, pt_at(path, 0, 0), "passed over %u zero-area triangle%s of %u",
               dropped, dropped == 1 ? "" : "s", count);
    struct pt_smoothing smoothing = {PT_CREASE_DEGREES, raw->smoothing_groups};
    return pt_mesh_add_normals(scratch, mesh, smoothing, mesh, err);
}

static bool has_no_uvs(const struct pt_mesh *mesh, uint32_t triangle)
{
    for (size_t i = 3 * (size_t)triangle; i < 3 * (size_t)triangle + 3; i++)
        if (mesh->uvs[mesh->indices[i]].x != 0 || mesh->uvs[mesh->indices[i]].y != 0)
            return false;
    return true;
}

/* Counts again among the faces that were kept: those passed over need no UVs. */
static void count_missing_uvs(struct pt_mesh *mesh)
{
    if (!mesh->triangles_without_uvs)
        return;
    mesh->triangles_without_uvs = 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        mesh->triangles_without_uvs += has_no_uvs(mesh, i);
}

static bool copy_name(struct pt_arena *arena, const char **name, struct pt_error *err)
{
    if (!*name)
        return true;
    *name = pt_copy(arena, *name, strlen(*name) + 1, 1, err);
    return *name != NULL;
}

/* Copies the result out of the scratch memory, which is several times its size. */
static bool keep(struct pt_arena *arena, const struct pt_mesh *from, struct pt_mesh *mesh,
                 struct pt_error *err)
{
    struct pt_split split;
    if (!pt_mesh_split(arena, from, NULL, &split, mesh, err))
        return false;
    pt_split_free_sources(&split);
    count_missing_uvs(mesh);
    mesh->parts = pt_copy(arena, from->parts, from->part_count, sizeof *from->parts, err);
    if (!mesh->parts)
        return false;
    for (struct pt_mesh_part *part = mesh->parts; part < mesh->parts + mesh->part_count; part++)
        if (!copy_name(arena, &part->name, err) || !copy_name(arena, &part->material, err))
            return false;
    return true;
}

bool pt_mesh_parse(struct pt_arena *arena, const struct pt_file *file,
                   const struct pt_mesh_options *options, struct pt_mesh *mesh,
                   struct pt_error *err)
{
    const struct format *format = format_of(file->path, err);
    if (!format)
        return false;
    struct pt_place place = pt_at(file->path, 0, 0);
    if (file->size == 0)
        return pt_refuse(err, place, "the file is empty; export the mesh again");
    struct pt_arena scratch = {0};
    struct pt_raw_mesh raw = {0};
    bool ok = format->read(&scratch, file, options, &raw, err) &&
              finish(&scratch, file->path, options->monitor, &raw, err) &&
              keep(arena, &raw.mesh, mesh, err);
    pt_arena_clear(&scratch);
    return ok || pt_locate(err, place);
}

bool pt_mesh_read(struct pt_arena *arena, const char *path, const struct pt_mesh_options *options,
                  struct pt_mesh *mesh, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file file;
    bool ok = format_of(path, err) && pt_file_read(&scratch, path, PT_MAX_FILE_BYTES, &file, err) &&
              (!options->file_read || options->file_read(options->context, path, err)) &&
              pt_mesh_parse(arena, &file, options, mesh, err);
    pt_arena_clear(&scratch);
    return ok;
}
