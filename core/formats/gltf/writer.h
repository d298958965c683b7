/* What the parts of the glTF writer share. Private to this folder. */
#ifndef PT_FORMATS_GLTF_WRITER_H
#define PT_FORMATS_GLTF_WRITER_H

#include "formats/gltf/accessor.h"
#include "formats/gltf/write.h"

struct pt_gltf_writer {
    struct pt_gltf gltf;          /* what will be written */
    const struct pt_gltf *source; /* the scene's document as it was, or NULL */
    bool edits;                   /* its nodes and meshes stay; else they are described anew */
    const struct pt_scene *scene;
    const struct pt_gltf_options *options;

    struct pt_table accessors, materials, textures; /* those made so far, by what they hold */
    /* The first form of a mesh or material takes its number, unless something still needs it as it
     * was. Others are copies. */
    bool *mesh_taken, *material_taken;
    int *atlas_sets;   /* for each of the scene's materials, the UV set that a new atlas gets */
    int32_t *image_of; /* each of the scene's, in the document; or -1 */
    /* For each of the document's accessors, the first mesh that had it as its positions. */
    const struct pt_mesh **first_users;
    bool animates_pointers;

    /* For the notes. */
    uint32_t replaced_occlusion, unlit, expanded_nodes, placed;
    int highest_atlas_set;
    bool lost_manifold, lost_copy_attributes;
};

/* Puts the document's images where the scene has them now. */
void pt_gltf_write_images(struct pt_gltf_writer *writer);

/* How one primitive reads a material. It has no padding. */
struct pt_gltf_material_use {
    uint32_t material; /* of the scene */
    int32_t uv_set_count;
    int32_t atlas_set; /* -1 if it has no UVs for baked maps */
    struct pt_atlas_place place;
};

/* The material to name for that; -1 for glTF's default. */
int32_t pt_gltf_write_material(struct pt_gltf_writer *writer,
                               const struct pt_gltf_material_use *use);

/* One of the instance's mesh. `item` is a copy of the primitive's source, or an empty object. */
void pt_gltf_write_primitive(struct pt_gltf_writer *writer, const struct pt_instance *instance,
                             uint32_t number, struct pt_json *item);

/* Nodes and meshes, and through those all else that the scene draws. */
void pt_gltf_write_nodes(struct pt_gltf_writer *writer);

/* The options' clip: a primitive's morph targets, and the animation of their weights. */
void pt_gltf_write_targets(struct pt_gltf_writer *writer, const struct pt_mesh *mesh,
                           struct pt_json *item);
void pt_gltf_write_clip(struct pt_gltf_writer *writer);

/* What was animated goes on being so in a copy of it, and is no longer once it has gone. */
void pt_gltf_animate_material_copy(struct pt_gltf *gltf, int32_t material, int32_t copy);
void pt_gltf_move_weight_channels(struct pt_gltf *gltf, int32_t node, int32_t first, int32_t count);

/* Marks the accessors that the document refers to now, before any is replaced. */
void pt_gltf_mark_used(struct pt_gltf *gltf);

/* Drops the accessors and views that were in use and no longer are. */
void pt_gltf_collect_garbage(struct pt_gltf *gltf);

#endif
