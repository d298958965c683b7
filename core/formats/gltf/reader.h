/* What the parts of the glTF reader share. Private to this folder. */
#ifndef PT_FORMATS_GLTF_READER_H
#define PT_FORMATS_GLTF_READER_H

#include "formats/gltf/document.h"
#include "formats/read_options.h"

/* An accessor is decoded once for each use that is made of it. */
enum pt_gltf_use {
    PT_GLTF_AS_VECTORS,
    PT_GLTF_AS_NORMALS,
    PT_GLTF_AS_UVS,
    PT_GLTF_AS_COLORS,
    PT_GLTF_AS_INFLUENCES,
    PT_GLTF_USES,
};

struct pt_gltf_reader {
    struct pt_gltf *gltf;
    const struct pt_read_options *options;
    struct pt_scene *scene;
    float *(*decoded)[PT_GLTF_USES]; /* for each accessor */
    uint32_t *marks;                 /* for pt_mesh_extract */
    size_t mark_count;
    size_t triangle_count; /* of the meshes so far, each once */
    bool has_points_or_lines, has_targets, has_color_sets;
};

/* All of the document's, and then glTF's default material. */
bool pt_gltf_read_materials(struct pt_gltf_reader *reader);

/* The primitives of a mesh that are triangles; there may be none. */
bool pt_gltf_read_mesh(struct pt_gltf_reader *reader, int32_t index, struct pt_scene_mesh *mesh);

/* Gives a mesh's primitives what a node needs to deform them: the morph targets that have a weight,
 * and joints, which must be below `joint_count` unless that is 0. */
bool pt_gltf_read_deformations(struct pt_gltf_reader *reader, const struct pt_scene_mesh *mesh,
                               const float *weights, uint32_t joint_count);

/* The accessor that a member names, decoded; NULL if the member is NULL. Its count must be `count`.
 */
float *pt_gltf_read_attribute(struct pt_gltf_reader *reader, const struct pt_json *member,
                              enum pt_gltf_use use, uint32_t count);

/* The most morph targets that any of a mesh's primitives has. */
uint32_t pt_gltf_target_count(const struct pt_json *mesh);

/* The member for a numbered attribute, such as TEXCOORD_1, or NULL. */
struct pt_json *pt_gltf_numbered(const struct pt_json *attributes, const char *name, int number);

#endif
