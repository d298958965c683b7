/* Finding objects by their names, and what the usual ones mean. An instance goes by the names of
 * its node, of its mesh, and of each node above it. */
#ifndef PT_SCENE_NAMES_H
#define PT_SCENE_NAMES_H

#include "scene/scene.h"

/* In the pattern, * stands for any text. */
bool pt_name_matches(const char *pattern, const char *name);

bool pt_instance_matches(const struct pt_scene *scene, const struct pt_instance *instance,
                         const char *pattern);

/* As Unreal and Godot name theirs, or with the word "collision" or "collider" at either end. */
bool pt_instance_is_collider(const struct pt_scene *scene, const struct pt_instance *instance);

struct pt_lod {
    int32_t family; /* shared by the levels of one object; -1 for an object that has none */
    uint32_t level; /* 0 is the finest */
};

/* One to each instance, by what the file declares and, if `by_names`, by names such as
 * "Crate_LOD1". Beside that, "Crate" is level 0. */
struct pt_lod *pt_scene_find_lods(struct pt_arena *arena, const struct pt_scene *scene,
                                  bool by_names, struct pt_error *err);

/* What "Lid_low" and "lid_high.001" have in common: the name, in lower case, up to a suffix such as
 * low, lo or lp. Without any, it is the instance's whole name. */
const char *pt_instance_bake_name(struct pt_arena *arena, const struct pt_scene *scene,
                                  const struct pt_instance *instance, bool *suffixed,
                                  struct pt_error *err);

/* For a message: the names of the marked instances, each once and in quotes. */
const char *pt_scene_list_names(struct pt_arena *arena, const struct pt_scene *scene,
                                const bool *marked, struct pt_error *err);

#endif
