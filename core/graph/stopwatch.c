#include "graph/stopwatch.h"

static bool profiling(const struct pt_graph *graph)
{
    for (int i = 0; i < graph->node_count; i++) {
        const struct pt_node *node = &graph->nodes[i];
        const struct pt_param *param = pt_param_find(node->type->params, "profile");
        if (param && param->type == PT_PARAM_BOOL &&
            *(const bool *)((const char *)node->state + param->offset))
            return true;
    }
    return false;
}

bool pt_stopwatch_start(struct pt_stopwatch *watch, const struct pt_node *node,
                        struct pt_error *err)
{
    watch->node = profiling(node->graph) ? node : NULL;
    bool ok = !watch->node || pt_gpu_finish(node->graph->gpu, err);
    watch->began = pt_seconds();
    return ok;
}

bool pt_stopwatch_lap(struct pt_stopwatch *watch, const char *stage, struct pt_error *err)
{
    if (!watch->node)
        return true;
    const struct pt_graph *graph = watch->node->graph;
    if (!pt_gpu_finish(graph->gpu, err))
        return false;
    pt_say(graph->monitor, PT_DETAIL, watch->node->place, "stage %s: %.6f s", stage,
           pt_seconds() - watch->began);
    watch->began = pt_seconds();
    return true;
}
