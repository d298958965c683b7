/* Keeps the render's meshes and instances on the GPU. */
#ifndef PT_RENDER_DRAW_LIST_H
#define PT_RENDER_DRAW_LIST_H

#include "render/state.h"

bool pt_draw_list_prepare(struct pt_node *node, struct pt_error *err);

/* Loads what has changed, settles the framing, and places the instances. */
bool pt_draw_list_update(struct pt_node *node, struct pt_error *err);

/* What render/mesh.frag calls the item's material: one more than its index. */
int pt_draw_list_material_number(const struct pt_draw_list *draw_list,
                                 const struct pt_draw_item *item);

#endif
