/* Times the stages of a frame. It runs only if some node of the preset has "profile" set, since it
 * must wait for the GPU between stages. */
#ifndef PT_GRAPH_STOPWATCH_H
#define PT_GRAPH_STOPWATCH_H

#include "graph/node.h"

struct pt_stopwatch {
    const struct pt_node *node; /* NULL if it is not running */
    double began;
};

/* Work that was given before is finished first, and not counted. */
bool pt_stopwatch_start(struct pt_stopwatch *watch, const struct pt_node *node,
                        struct pt_error *err);

/* Says "stage NAME: 0.012345 s", which -v shows, and starts on the next stage. */
bool pt_stopwatch_lap(struct pt_stopwatch *watch, const char *stage, struct pt_error *err);

#endif
