#include "base/embedded.h"
#include "base/limits.h"
#include "formats/scene_file.h"
#include "graph/node.h"

struct mesh {
    const char *path;
    int uv_set;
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
    struct pt_file file;
    bool ok = pt_builtin_name(mesh->path)
                  ? pt_node_read(node, &mesh->path, PT_MAX_FILE_BYTES, &file, err) &&
                        pt_scene_parse(node->arena, &file, &options, &mesh->scene, err)
                  : pt_scene_read(node->arena, mesh->path, &options, &mesh->scene, err);
    if (!ok)
        return pt_node_blame(node, &mesh->path, err);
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
