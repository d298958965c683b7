/* Turns Assimp's tree of nodes, and the meshes on it, into ours. */
#ifndef PT_FORMATS_ASSIMP_NODES_H
#define PT_FORMATS_ASSIMP_NODES_H

#include "formats/assimp/fbx_precision.h"
#include "formats/read_options.h"

struct aiScene;

struct pt_assimp_source {
    const struct aiScene *scene;
    struct pt_transform root; /* from the file's units and axes */
    bool ignore_normals;
    /* What has been taken off the vertices: of each mesh, or only of those that are not as in
     * `unchanged`, if that is given. */
    double origin[3];
    const struct aiScene *unchanged;
    struct pt_fbx_precision precision;
};

/* The scene has its materials already. */
bool pt_assimp_read_nodes(struct pt_arena *arena, const struct pt_assimp_source *source,
                          const struct pt_read_options *options, struct pt_scene *scene,
                          struct pt_error *err);

/* Of a node, as Assimp has it. */
struct aiNode;
#endif
