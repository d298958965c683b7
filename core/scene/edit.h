/* Changing a scene. Each function changes the struct that it is given, which is the caller's copy,
 * and nothing that the struct pointed to. What it makes belongs to the arena. */
#ifndef PT_SCENE_EDIT_H
#define PT_SCENE_EDIT_H

#include "geometry/simplify.h"
#include "scene/layout.h"

/* Makes each primitive's `uvs` those that its material's occlusion is read with. `*changed` is
 * false if one has none, or if they are the same already. */
bool pt_scene_use_occlusion_uvs(struct pt_arena *arena, struct pt_scene *scene, bool *changed,
                                struct pt_error *err);

/* Gives each primitive the tangents of its `uvs`, and flat normals if it has none. */
bool pt_scene_add_tangents(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);

/* Gives each primitive the tangents that its material's normal map is read with, if it has one. Its
 * last UV set is lost if it has new `uvs` too. */
bool pt_scene_add_map_tangents(struct pt_arena *arena, struct pt_scene *scene,
                               struct pt_error *err);

/* Gives every material a map that was baked for the `uvs`. It hides any other of that name. There
 * is an image for each atlas. They and the name must outlast the scene. */
bool pt_scene_set_map(struct pt_arena *arena, struct pt_scene *scene, const char *name,
                      const struct pt_image *const *baked, int channels, struct pt_error *err);

/* NULL if no map of this name has been baked. */
const struct pt_image *pt_scene_baked_map(const struct pt_scene *scene, const char *name,
                                          int32_t atlas);

bool pt_scene_drop_baked_maps(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);

/* Drops all UVs, and with them all maps. */
bool pt_scene_drop_uvs(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);

/* In the order of PT_PAINT_CHOICES, which is for a parameter table. */
enum pt_paint {
    PT_PAINT_MULTIPLY,
    PT_PAINT_REPLACE,
    PT_PAINT_RED,
    PT_PAINT_GREEN,
    PT_PAINT_BLUE,
    PT_PAINT_ALPHA,
    PT_PAINT_NEW_SET,
};
#define PT_PAINT_CHOICES \
    PT_CHOICES("multiply", "replace", "red", "green", "blue", "alpha", "new_set")

/* Gives each instance that has texels a mesh of its own, so that it can be painted. They go on
 * sharing all their arrays; and those with a stand-in share its mesh. */
bool pt_scene_paint_begin(struct pt_arena *arena, struct pt_scene *scene,
                          const struct pt_scene_layout *layout, struct pt_error *err);

/* Then puts a grey into the vertex colours of the primitive that a part names. `values` has one for
 * each vertex of `flat`, a view with PT_FLAT_TRACED. */
bool pt_scene_paint(struct pt_arena *arena, struct pt_scene *scene, const struct pt_mesh *flat,
                    struct pt_mesh_part part, const float *values, enum pt_paint mode,
                    struct pt_error *err);

/* Makes the vertex colours white, once a map has them. */
bool pt_scene_whiten(struct pt_arena *arena, struct pt_scene *scene, struct pt_error *err);

/* Gives each mesh normals from its faces, which are smooth where those meet within the angle. */
bool pt_scene_remake_normals(struct pt_arena *arena, struct pt_scene *scene, float crease_degrees,
                             struct pt_error *err);

/* Simplifies all the meshes together, each once, so that about as many triangles are drawn as the
 * options ask. Normals are made anew with the crease angle, unless there is a normal map. */
bool pt_scene_simplify(struct pt_arena *arena, struct pt_scene *scene,
                       const struct pt_simplify_options *options, float crease_degrees,
                       float *error, struct pt_error *err);

#endif
