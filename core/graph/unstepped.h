/* For simulations that start from nothing. */
#ifndef PT_GRAPH_UNSTEPPED_H
#define PT_GRAPH_UNSTEPPED_H

#include "graph/node.h"

/* For `prepare`: warns if the job takes no step, so that its only frame is the blank start. It
 * suggests the steps that `seconds` take. */
void pt_warn_if_unstepped(const struct pt_node *node, double seconds);

#endif
