#include "graph/unstepped.h"

void pt_warn_if_unstepped(const struct pt_node *node, double seconds)
{
    const struct pt_clock *clock = &node->graph->clock;
    if (node->used && clock->first_frame == 0 && clock->frames == 1)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "\"%s\" is blank, since the only frame is taken before the first step; give the "
               "preset \"steps\": %.0f, or more \"frames\"",
               node->name, fmax(round(seconds / clock->dt), 1));
}
