/* Where the render looks from: one view, or the faces of a cube, or the cells of an impostor sheet,
 * along rows. */
#ifndef PT_RENDER_VIEWS_H
#define PT_RENDER_VIEWS_H

#include "render/state.h"

bool pt_views_prepare(struct pt_node *node, struct pt_error *err);
int pt_view_count(const struct pt_node *node);
struct pt_shot pt_render_shot(const struct pt_node *node, int index);

/* The distances that 0 and 1 of the depth port stand for. */
struct pt_vec2 pt_depth_range(const struct pt_node *node, const struct pt_view *view);

#endif
