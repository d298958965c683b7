/* Every node type. Nothing else in the program names one. */
#ifndef PT_NODES_LIST_H
#define PT_NODES_LIST_H

#include "graph/node.h"

/* Ended by NULL. */
extern const struct pt_node_type *const pt_node_types[];

#endif
