/* The textures that a render draws into, its ports' included. */
#ifndef PT_RENDER_TARGETS_H
#define PT_RENDER_TARGETS_H

#include "render/state.h"

/* For `prepare`, once the size of a view is known. */
double pt_targets_bytes(const struct pt_node *node);

/* Makes those that this frame needs and that are not there yet. */
bool pt_targets_make(struct pt_node *node, struct pt_error *err);

/* Sets a target to zeros and a depth to 1. Either may be NULL. */
bool pt_targets_clear(struct pt_gpu *gpu, struct pt_texture *target, struct pt_texture *depth,
                      int layer, struct pt_error *err);

#endif
