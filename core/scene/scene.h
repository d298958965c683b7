/* An asset: a tree of nodes, each mesh once, the instances that draw them, materials and images.
 *
 * A finished scene is never changed. An edit copies the struct and the tables that it touches, and
 * shares the rest, so the result lasts only as long as what it was made from. */
#ifndef PT_SCENE_SCENE_H
#define PT_SCENE_SCENE_H

#include "base/texts.h"
#include "geometry/mesh.h"
#include "geometry/transform.h"
#include "scene/material.h"

/* Beyond this, the square of a coordinate overflows a float. */
#define PT_MAX_COORDINATE 1e18

/* What moves a primitive's vertices before they are drawn. It goes by `source_vertices`. */
struct pt_deformation {
    int influence_sets; /* of four joints each; 0 without a skin */
    const float **joints, **weights;
    uint32_t target_count;
    /* Morph targets, as changes. Those that no instance uses at rest are NULL. */
    const struct pt_vec3 **positions, **normals;
};

/* What a primitive has of its own, where its file had something else. */
enum pt_edit {
    PT_EDIT_TRIANGLES = 1,
    PT_EDIT_POSITIONS = 2,
    PT_EDIT_NORMALS = 4,
    PT_EDIT_COLORS = 8,
    PT_EDIT_NO_UVS = 16,
};

enum { PT_NO_ATLAS = -1 };

/* Where a primitive's baked maps are. Zeros stand for the whole of the first atlas. */
struct pt_atlas_place {
    int32_t atlas;                    /* or PT_NO_ATLAS, if it gets no baked maps */
    struct pt_uv_transform transform; /* takes the mesh's `uvs` there */
};

/* Triangles with one material, in their node's space. The mesh has no parts, no origin and no
 * unused vertices. Without normals, or where they are zero, it is shaded flat. */
struct pt_primitive {
    struct pt_mesh mesh;
    uint32_t material;
    struct pt_atlas_place place;
    struct pt_deformation *deformation; /* or NULL */
    uint32_t source;                    /* its number in the document's mesh */
    unsigned edits;
};

struct pt_scene_mesh {
    const char *name; /* may be NULL */
    struct pt_primitive *primitives;
    uint32_t primitive_count;
    uint32_t source; /* its number in the document */
};

/* Those of a document keep their numbers. */
struct pt_scene_node {
    const char *name; /* may be NULL */
    int32_t parent;   /* -1 for a root */
    struct pt_transform transform;
    bool animated; /* the file moves it against its parent */
    /* If the file declares it a level of detail: the node of the finest plus one, and its level. */
    uint32_t lod_of, lod;
};

/* A mesh as one node draws it, at rest. */
struct pt_instance {
    uint32_t node, mesh;
    int32_t copy; /* of a node that draws many; else -1 */
    struct pt_transform world;
    const struct pt_transform *joints; /* to the world, in place of `world`; or NULL */
    const float *weights;              /* of the morph targets, or NULL */
    /* One to a primitive, if the mesh's instances do not share those of its primitives. */
    const struct pt_atlas_place *places;
    bool hidden; /* a lower level of detail, which is baked but not drawn at rest */
};

/* One of several sets of baked maps, or one whose size the bake has picked. */
struct pt_scene_atlas {
    const char *name;  /* fit for a file's, and unlike the others' in any letter case; or NULL */
    int width, height; /* zeros leave the size to each bake */
};

struct pt_gltf;
struct pt_procedural;

struct pt_scene {
    double origin[3]; /* of its flattened view: near it, if it is far from the world's */
    struct pt_scene_node *nodes;
    struct pt_scene_mesh *meshes;
    struct pt_instance *instances; /* each mesh has at least one */
    struct pt_material *materials;
    struct pt_scene_image *images;
    uint32_t node_count, mesh_count, instance_count, material_count, image_count;
    /* Without any, there is one that has no name. A baked map has an image for each, in a row. */
    const struct pt_scene_atlas *atlases;
    uint32_t atlas_count;

    bool from_file;
    /* The glTF that it was read from, or NULL. Its materials and images keep their numbers. */
    const struct pt_gltf *document;
    bool partial;   /* only some of the file's objects were asked for */
    bool collapsed; /* by pt_scene_collapse, so the document's nodes and meshes no longer apply */
    /* For messages, such as "animations": what the file had that could not be read, and what is
     * lost to an output that holds only triangles and materials. */
    struct pt_texts unread, structure;

    const struct pt_procedural *procedural; /* a shader that stands for every material, or NULL */
};

/* A generated mesh as a scene of one node. It shares the mesh's arrays, and may not be moved. */
struct pt_lone_scene {
    struct pt_scene scene;
    struct pt_scene_node node;
    struct pt_scene_mesh mesh;
    struct pt_primitive primitive;
    struct pt_instance instance;
    struct pt_material material;
};

const struct pt_scene *pt_scene_of_mesh(struct pt_lone_scene *lone, const struct pt_mesh *mesh);

/* For readers. It fails past PT_MAX_INSTANCES. */
bool pt_scene_add_instance(struct pt_arena *arena, struct pt_scene *scene,
                           struct pt_instance instance, struct pt_error *err);

/* For readers: sets `origin`, and refuses a vertex that is drawn beyond PT_MAX_COORDINATE. */
bool pt_scene_choose_origin(struct pt_scene *scene, struct pt_error *err);

/* For readers: turns a scene that was made with +Z up. */
void pt_scene_turn_z_up(struct pt_scene *scene);

/* For messages and parts: the name of the instance's node, or else of its mesh; may be NULL. */
const char *pt_instance_name(const struct pt_scene *scene, const struct pt_instance *instance);

/* Of one of its mesh's primitives, as the instance draws it. */
static inline const struct pt_atlas_place *pt_place_in_atlas(const struct pt_scene *scene,
                                                             const struct pt_instance *instance,
                                                             uint32_t primitive)
{
    return instance->places ? &instance->places[primitive]
                            : &scene->meshes[instance->mesh].primitives[primitive].place;
}

static inline uint32_t pt_scene_atlas_count(const struct pt_scene *scene)
{
    return PT_MAX(scene->atlas_count, 1);
}

static inline size_t pt_scene_mesh_triangles(const struct pt_scene_mesh *mesh)
{
    size_t count = 0;
    for (uint32_t p = 0; p < mesh->primitive_count; p++)
        count += mesh->primitives[p].mesh.triangle_count;
    return count;
}

/* With each instance counted, hidden ones too. */
size_t pt_scene_drawn_triangles(const struct pt_scene *scene);

/* Whether any mesh is drawn more than once. */
static inline bool pt_scene_has_copies(const struct pt_scene *scene)
{
    return scene->instance_count > scene->mesh_count;
}

/* Whether both are edits of one asset, such as a file's scene and what was simplified from it. */
static inline bool pt_scenes_share_nodes(const struct pt_scene *a, const struct pt_scene *b)
{
    return a->nodes == b->nodes;
}

/* Each makes one of the scene's tables its own, so that it may be changed. */
bool pt_scene_own_meshes(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);
bool pt_scene_own_instances(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);
/* With room for one more map in each, and for its images. */
bool pt_scene_own_materials(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);

#endif
