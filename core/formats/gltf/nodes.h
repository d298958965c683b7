/* A glTF's tree of nodes, and the copies that one node may draw. Private to this folder. */
#ifndef PT_FORMATS_GLTF_NODES_H
#define PT_FORMATS_GLTF_NODES_H

#include "formats/gltf/document.h"
#include "scene/scene.h"

struct pt_gltf_tree {
    struct pt_transform *world; /* of each node */
    /* The visible nodes of the default scene, each before its children. From `drawn_count` on they
     * are lower levels of detail that only MSFT_lod leads to. */
    int32_t *shown;
    uint32_t shown_count, drawn_count;
};

/* Fills in the scene's nodes too. */
bool pt_gltf_read_tree(struct pt_gltf *gltf, struct pt_scene *scene, struct pt_gltf_tree *tree);

/* Of EXT_mesh_gpu_instancing. Any of the arrays may be NULL. */
struct pt_gltf_copies {
    uint32_t count;
    const float *translations, *rotations, *scales;
};

bool pt_gltf_read_copies(struct pt_gltf *gltf, const struct pt_json *node,
                         struct pt_gltf_copies *copies);

struct pt_trs pt_gltf_copy_at(const struct pt_gltf_copies *copies, uint32_t index);

#endif
