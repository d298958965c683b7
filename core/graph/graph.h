/* Running wired nodes: prepare, start, then step and pull by turns. */
#ifndef PT_GRAPH_GRAPH_H
#define PT_GRAPH_GRAPH_H

#include "graph/node.h"

/* Puts the nodes in order, and refuses a cycle. */
bool pt_graph_sort(struct pt_graph *graph, struct pt_error *err);

/* Marks the input's port, and all that it depends on, as wanted. Other nodes never run. */
void pt_graph_want(const struct pt_input *input);

/* Checks every node and loads its files. Afterwards each knows its `size`, whether it `varies`
 * with time, and its `settle_with_inputs`. Needs no GPU. */
bool pt_graph_prepare(struct pt_graph *graph, struct pt_error *err);

/* What the nodes make from now on belongs to `arena`. */
bool pt_graph_start(struct pt_graph *graph, struct pt_gpu *gpu, struct pt_arena *arena,
                    struct pt_error *err);

bool pt_graph_step(struct pt_graph *graph, struct pt_error *err);

/* Brings `input->value` up to date. `input->stamp` grows if it changed. An input without a `param`
 * gets the value just as the port offers it. */
bool pt_graph_pull(struct pt_input *input, struct pt_error *err);

/* The index of a port, in any letter case; -1 if there is none. */
int pt_port_find(const struct pt_node_type *type, const char *name);

#endif
