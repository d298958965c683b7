/* Time as a coordinate of tiling noise. */
#ifndef PT_GRAPH_CYCLE_H
#define PT_GRAPH_CYCLE_H

#include "graph/node.h"

/* It starts afresh after this many cells even without a loop, to keep floats precise. */
enum { PT_LONGEST_CYCLE = 1024 };

struct pt_cycle {
    double done;   /* cells; negative if it runs backward */
    double length; /* the whole number of cells after which the noise must repeat */
};

/* Where something that moves at about `rate` cells a second is at the node's phase. A loop holds a
 * whole number of cycles. */
struct pt_cycle pt_cycle_at(const struct pt_node *node, double rate);

#endif
