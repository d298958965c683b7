/* The solids that particles, cloth and gas stay out of. Shaders meet them in
 * physics/colliders.glsl, which is compiled for each sequence of shapes. */
#ifndef PT_PHYSICS_COLLIDERS_H
#define PT_PHYSICS_COLLIDERS_H

#include "physics/mesh_field.h"

/* Each may need a texture unit, of which every device has 16. */
enum { PT_MAX_COLLIDERS = 10 };

struct pt_collider {
    bool on;
    int shape;
    float position[3], rotation[3], extent[3];
    struct pt_input height, volume, mesh;
    float friction, bounce;
    struct pt_mesh_field field;
};

extern const struct pt_param pt_collider_item;

/* The row of a node's table, for its `struct pt_list colliders`. */
#define PT_COLLIDERS(owner)                                              \
    PT_LIST(owner, colliders, .absent = "none", .max = PT_MAX_COLLIDERS, \
            .item = &pt_collider_item, .help = "solids to stay out of")

/* For `prepare`. */
bool pt_colliders_check(const struct pt_node *node, const struct pt_list *colliders,
                        struct pt_error *err);

/* pt_node_run for a shader that includes physics/colliders.glsl, and whose positions are relative
 * to `origin`. The pass may have 48 bindings. */
bool pt_colliders_run(struct pt_node *node, const struct pt_list *colliders, const float origin[3],
                      const struct pt_pass *pass, struct pt_error *err);

/* The height of the highest level floor among them, or -INFINITY. */
float pt_colliders_floor(const struct pt_list *colliders);

#endif
