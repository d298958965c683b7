/* Shadow maps (Williams, "Casting Curved Shadows on Curved Surfaces", 1978): one for the sun, and
 * many around the scene, whose sum is ambient occlusion. They are kept until something moves. */
#ifndef PT_NODES_RENDER_SHADOWS_H
#define PT_NODES_RENDER_SHADOWS_H

#include "nodes/render/easel.h"
#include "nodes/render/state.h"

bool pt_shadows_prepare(struct pt_node *node, struct pt_error *err);

/* Aims the sun, and redraws the maps that are out of date. */
bool pt_shadows_update(struct pt_node *node, struct pt_error *err);

/* Sums the lights that the easel's layer sees, and those that it faces, into the easel's target. */
bool pt_shadows_accumulate(struct pt_node *node, const struct pt_easel *easel,
                           struct pt_error *err);

#endif
