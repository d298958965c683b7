/* A scene as one mesh, and one mesh as a scene. */
#ifndef PT_SCENE_FLATTEN_H
#define PT_SCENE_FLATTEN_H

#include "scene/scene.h"

enum pt_flatten {
    PT_FLAT_DRAWN = 0,
    PT_FLAT_WITH_AREA = 1, /* leave out the triangles that have none */
    PT_FLAT_ALL_SETS = 2,  /* bring the `uv_sets` and `added_colors` too */
    PT_FLAT_TRACED = 4,    /* `source_vertices` name the vertices of each part's primitive */
    PT_FLAT_UNSPLIT = 8,   /* leave normals zero, or absent, where faces are shaded flat */
    PT_FLAT_HIDDEN = 16,   /* bring the hidden instances too */
    PT_FLAT_PARTS = 32,    /* only the parts, without their `first_triangle` */
};

/* The flattened view: what a viewer draws at rest, around the scene's origin. It has a part for
 * each primitive of each instance, in order, and its `uvs` are where the baked maps are read. `how`
 * holds flags. It may share arrays with the scene, and then costs nothing. */
bool pt_scene_flatten(struct pt_arena *arena, const struct pt_scene *scene, unsigned how,
                      struct pt_mesh *flat, struct pt_error *err);

struct pt_instance_size {
    double area;
    struct pt_box box; /* around the scene's origin */
};

/* The scene with one instance of each mesh, in their order: the one whose area is nearest to the
 * mean. None is hidden. `sizes`, unless NULL, gets that of each instance of `scene`, or zeros if no
 * mesh has two. */
bool pt_scene_prototypes(struct pt_arena *arena, const struct pt_scene *scene,
                         struct pt_scene *prototypes, struct pt_instance_size **sizes,
                         struct pt_error *err);

/* Gives a scene that has its nodes and materials the mesh's triangles. Each run of parts with one
 * `instance` becomes a mesh on the node of that number, whose place in the world must be the mesh's
 * origin. The primitives' `source_vertices` are vertices of `mesh`. */
bool pt_scene_set_parts(struct pt_arena *arena, struct pt_scene *scene, const struct pt_mesh *mesh,
                        struct pt_error *err);

/* Makes the scene one node, with a primitive for each material and atlas that its flattened view
 * uses. */
bool pt_scene_collapse(struct pt_arena *arena, struct pt_scene *scene, const struct pt_mesh *flat,
                       struct pt_error *err);

#endif
