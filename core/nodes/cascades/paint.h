/* How a waterfall looks: its two textures, and its quads in a render. */
#ifndef PT_NODES_CASCADES_PAINT_H
#define PT_NODES_CASCADES_PAINT_H

#include "nodes/cascades/state.h"
#include "render/context.h"

/* Brings `drops` and `sheet` up to date. */
bool pt_waterfall_textures(struct pt_node *node, struct pt_error *err);

/* As a pt_painter takes it. */
bool pt_waterfall_paint(struct pt_node *node, const struct pt_render_context *context,
                        struct pt_error *err);

#endif
