/* Who shades whom in a scene, and who gets texels. */
#ifndef PT_ATLAS_OCCLUSION_ROLES_H
#define PT_ATLAS_OCCLUSION_ROLES_H

#include "atlas/accel.h"
#include "atlas/atlas.h"

struct pt_weight_rule {
    bool on;
    struct pt_list objects;
    float weight;
};

/* Lists of names are of `const char *`, and are patterns as scene/names.h has them. Each list
 * lies in the node's state, so that a message can give its place. */
struct pt_role_rules {
    bool each_alone; /* objects in no group are shaded by themselves, and not by each other */
    bool may_share;  /* nothing outside the scene shades them, so instances may share texels */
    bool name_conventions;        /* levels of detail and colliders are known by their names */
    const struct pt_list *groups; /* of lists of names */
    const struct pt_list *cast_only, *receive_only;
    const struct pt_list *weights; /* of pt_weight_rule; the last that matches counts */
};

struct pt_roles {
    struct pt_instance_use *uses;
    struct pt_caster_sets *sets; /* NULL if all that is there shades all */
    bool *receivers;             /* each instance that shows the map */
};

/* A name that matches nothing draws a warning. A scene that is left without receivers is
 * PT_BAD_INPUT. */
bool pt_roles_find(struct pt_arena *arena, const struct pt_node *node, const struct pt_scene *scene,
                   const struct pt_role_rules *rules, const struct pt_monitor *monitor,
                   struct pt_roles *roles, struct pt_error *err);

/* For a scene that only casts: its colliders and lower levels of detail are absent. */
struct pt_instance_use *pt_roles_of_occluder(struct pt_arena *arena, const struct pt_scene *scene,
                                             bool name_conventions, struct pt_error *err);

/* For a mesh whose other objects all get texels. */
struct pt_instance_use *
pt_roles_without_colliders(struct pt_arena *arena, const struct pt_node *node,
                           const struct pt_scene *scene, bool name_conventions,
                           const struct pt_monitor *monitor, struct pt_error *err);

/* The surface that a mesh is projected onto. `scene` is the input's, or an edit of that. Unless it
 * is taken `whole`, it has what an occluder would. An empty one is PT_BAD_INPUT. */
bool pt_roles_survey_detail(struct pt_arena *arena, const struct pt_input *input,
                            const struct pt_scene *scene, bool whole, bool name_conventions,
                            struct pt_atlas *surface, struct pt_error *err);

#endif
