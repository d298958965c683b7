#include "base/embedded.h"
#include "base/limits.h"
#include "formats/scene_file.h"
#include "graph/node.h"
#include "scene/edit.h"

enum { Y_UP, Z_UP };
enum { KEEP, RECOMPUTE };

struct mesh {
    const char *path;
    int uv_set, up, normals;
    float crease_angle;
    struct pt_list objects;
    struct pt_scene scene;
};

static const struct pt_param params[] = {
    PT_FILE(struct mesh, path, .required = true, .help = "an OBJ, glTF, GLB, FBX, PLY or STL file"),
    PT_INT(struct mesh, uv_set, .def = "0", .min = 0, .max = 7,
           .help = "the UVs that maps are baked for"),
    PT_LIST(struct mesh, objects, .absent = "all", .min = 1, .max = 4096,
            .item = PT_ITEM(const char *, .type = PT_PARAM_TEXT),
            .help = "the names of the objects to read, in which * stands for any text"),
    PT_CHOICE(struct mesh, up, .def = "\"y\"", .choices = PT_CHOICES("y", "z"),
              .help = "the up axis of an OBJ, PLY or STL file; the asset is turned to +Y up"),
    PT_CHOICE(struct mesh, normals, .def = "\"keep\"", .choices = PT_CHOICES("keep", "recompute"),
              .help = "recompute replaces the file's with those of its faces"),
    PT_FLOAT(struct mesh, crease_angle, .def = "30", .min = 0, .max = 180, .unit = "degrees",
             .help = "recomputed normals are sharp where faces meet at more than this"),
    {0},
};

static const struct pt_port ports[] = {{"mesh", PT_VALUE_MESH, "the asset"}, {0}};

static bool note_file(void *node, const char *path, bool found, struct pt_error *err)
{
    return pt_node_depend(node, path, found, err);
}

static double bytes_of(const struct pt_scene *scene)
{
    double bytes = 0;
    for (const struct pt_scene_mesh *mesh = scene->meshes; mesh < scene->meshes + scene->mesh_count;
         mesh++)
        for (uint32_t p = 0; p < mesh->primitive_count; p++)
            bytes += (double)mesh->primitives[p].mesh.triangle_count * sizeof(uint32_t[3]);
    return bytes;
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct mesh *mesh = node->state;
    const struct pt_read_options options = {.uv_set = mesh->uv_set,
                                            .objects = mesh->objects.items,
                                            .object_count = mesh->objects.count,
                                            .monitor = node->graph->monitor,
                                            .file_read = note_file,
                                            .context = node};
    if (mesh->normals == KEEP && pt_node_given(node, &mesh->crease_angle))
        return pt_refuse(err, pt_node_place(node, &mesh->crease_angle),
                         "\"crease_angle\" is for new normals; set \"normals\" to \"recompute\"");
    struct pt_file file;
    bool ok = pt_builtin_name(mesh->path)
                  ? pt_node_read(node, &mesh->path, PT_MAX_FILE_BYTES, &file, err) &&
                        pt_scene_parse(node->arena, &file, &options, &mesh->scene, err)
                  : pt_scene_read(node->arena, mesh->path, &options, &mesh->scene, err);
    if (!ok)
        return pt_node_blame(node, &mesh->path, err);
    const bool says_up = mesh->scene.document || pt_path_has_extension(mesh->path, ".fbx");
    if (mesh->up == Z_UP && says_up)
        pt_say(node->graph->monitor, PT_NOTE, pt_node_place(node, &mesh->up),
               "\"%s\" says which way is up, so it is not turned", mesh->path);
    else if (mesh->up == Z_UP)
        pt_scene_turn_z_up(&mesh->scene);
    if (mesh->normals == RECOMPUTE &&
        !pt_scene_remake_normals(node->arena, &mesh->scene, mesh->crease_angle, err))
        return false;
    node->memory.kept = bytes_of(&mesh->scene);
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)err;
    node->values[port].scene = &((struct mesh *)node->state)->scene;
    return true;
}

const struct pt_node_type pt_mesh = {
    .name = "mesh",
    .summary = "an asset from a file",
    .description =
        "It is baked as a viewer shows it at rest: a glTF's default scene, with its skins and "
        "default "
        "morph weights applied. Polygons become triangles. Without normals a glTF is shaded flat, "
        "and "
        "other formats get a crease angle of 30 degrees. FBX, PLY and STL need Assimp, and FBX is "
        "turned to +Y up and scaled to metres.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct mesh),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
