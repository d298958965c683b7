/* Shadow maps (Williams, "Casting Curved Shadows on Curved Surfaces", 1978): one for the sun, and
 * many around the scene, whose sum is ambient occlusion. They are kept until something moves. */
#ifndef PT_RENDER_SHADOWS_H
#define PT_RENDER_SHADOWS_H

#include "render/context.h"
#include "render/state.h"

bool pt_shadows_prepare(struct pt_node *node, struct pt_error *err);

/* Aims the sun, and redraws the maps that are out of date. */
bool pt_shadows_update(struct pt_node *node, struct pt_error *err);

/* Sums the lights that the context's layer sees, and those that it faces, into the context's
 * target. */
bool pt_shadows_accumulate(struct pt_node *node, const struct pt_render_context *context,
                           struct pt_error *err);

#endif
