/* A mesh as a volume that is positive within it, for shaders that ask how deep a point is. */
#ifndef PT_PHYSICS_MESH_FIELD_H
#define PT_PHYSICS_MESH_FIELD_H

#include "graph/volume.h"

struct pt_mesh_field {
    struct pt_volume volume;
    uint64_t stamp;
};

/* Makes it anew whenever the input has changed. */
bool pt_mesh_field_update(struct pt_node *node, const struct pt_input *mesh,
                          struct pt_mesh_field *field, struct pt_error *err);

#endif
