/* Keeps the render's meshes and instances on the GPU. */
#ifndef PT_NODES_RENDER_CAST_H
#define PT_NODES_RENDER_CAST_H

#include "nodes/render/state.h"

bool pt_cast_prepare(struct pt_node *node, struct pt_error *err);

/* Loads what has changed, settles the framing, and places the instances. */
bool pt_cast_update(struct pt_node *node, struct pt_error *err);

/* What render/mesh.frag calls the actor's material: one more than its index. */
int pt_cast_material_number(const struct pt_cast *cast, const struct pt_actor *actor);

#endif
