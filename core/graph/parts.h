/* Work that parameters can make very long, cut into parts: each is too short for a watchdog to
 * reset the GPU, and the bake can be stopped between them. Costs are counted in texture fetches. */
#ifndef PT_GRAPH_PARTS_H
#define PT_GRAPH_PARTS_H

#include "graph/node.h"

/* How many items of this cost go into a part; at least one. */
int pt_part_size(double cost);

/* To be called after each part, when `done` of `count` items are. Unless that is all, it paces
 * the GPU and reports progress. */
bool pt_part_done(const struct pt_node *node, int done, int count, struct pt_error *err);

/* pt_node_run over the whole target, in bands of rows. The pass has no vertex shader. */
bool pt_run_in_bands(struct pt_node *node, const struct pt_pass *pass, double texel_cost,
                     struct pt_error *err);

#endif
