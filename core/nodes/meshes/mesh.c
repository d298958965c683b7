#include "base/embedded.h"
#include "base/limits.h"
#include "formats/mesh_file.h"
#include "graph/node.h"

struct mesh {
    const char *path;
    int uv_set;
    struct pt_list objects;
    struct pt_mesh mesh;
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

static const struct pt_port ports[] = {{"mesh", PT_VALUE_MESH, "its triangles"}, {0}};

static bool note_file(void *node, const char *path, struct pt_error *err)
{
    return pt_node_depend(node, path, err);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct mesh *mesh = node->state;
    struct pt_mesh_options options = {mesh->uv_set,        mesh->objects.items,
                                      mesh->objects.count, node->graph->monitor,
                                      note_file,           node};
    struct pt_file file;
    bool ok = pt_builtin_name(mesh->path)
                  ? pt_node_read(node, &mesh->path, PT_MAX_FILE_BYTES, &file, err) &&
                        pt_mesh_parse(node->arena, &file, &options, &mesh->mesh, err)
                  : pt_mesh_read(node->arena, mesh->path, &options, &mesh->mesh, err);
    node->memory.kept = (double)mesh->mesh.vertex_count * sizeof(struct pt_vec3[2]) +
                        (double)mesh->mesh.triangle_count * sizeof(uint32_t[3]);
    return ok || pt_node_blame(node, &mesh->path, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    (void)err;
    node->values[port].model.mesh = &((struct mesh *)node->state)->mesh;
    return true;
}

const struct pt_node_type pt_mesh = {
    .name = "mesh",
    .summary = "a mesh file",
    .description =
        "Node transforms, instances and mirroring are applied, and polygons become "
        "triangles. Faces without area are passed over and counted. A mesh without "
        "normals gets them with a crease angle of 30 degrees. All formats but OBJ need Assimp. FBX "
        "is turned to +Y up and scaled to metres. Skins and morph targets are ignored.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct mesh),
    .sizing = PT_SIZE_OTHER,
    .prepare = prepare,
    .produce = produce,
};
