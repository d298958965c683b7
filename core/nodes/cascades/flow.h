/* A waterfall's simulation: springs, water and wetness. */
#ifndef PT_NODES_CASCADES_FLOW_H
#define PT_NODES_CASCADES_FLOW_H

#include "nodes/cascades/state.h"

/* For `prepare`: shares out the slots, and sets the node's `settle` and `memory`. */
bool pt_waterfall_plan(struct pt_node *node, struct pt_error *err);

/* As a node type takes them. */
bool pt_waterfall_start(struct pt_node *node, struct pt_error *err);
bool pt_waterfall_step(struct pt_node *node, struct pt_error *err);

/* Warns once if a spring has found no rock. It may wait for the GPU, so it is not for a step. */
bool pt_waterfall_check_springs(struct pt_node *node, struct pt_error *err);

#endif
