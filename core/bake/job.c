#include "bake/job.h"

#include "bake/estimate.h"
#include "bake/journal.h"
#include "bake/loop.h"
#include "bake/path.h"
#include "graph/graph.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

static int by_path(const void *a, const void *b)
{
    const struct pt_claim *first = a, *second = b;
    int order = strcmp(first->path, second->path);
    return order ? order : (first->output > second->output) - (first->output < second->output);
}

/* A pattern stays inside the output folder, but the name that is put into it could lead out. */
static bool check_place(const struct pt_claim *claim, struct pt_error *err)
{
    struct pt_place place = pt_output_place(claim->output, &claim->output->path);
    if (!pt_path_stays_inside(claim->path))
        return pt_refuse(err, place, "\"%s\" leaves the output folder; rename what gives {name}",
                         claim->path);
    if (!fnmatch(PT_PRIVATE_FOLDER "/*", claim->path, 0))
        return pt_refuse(err, place,
                         "\"%s\" lies among proctex's own records; choose another folder",
                         claim->path);
    return true;
}

static bool check_claims(struct pt_job *job, struct pt_error *err)
{
    for (size_t i = 0; i < job->claim_count; i++)
        if (!check_place(&job->claims[i], err))
            return false;
    qsort(job->claims, job->claim_count, sizeof *job->claims, by_path);
    for (size_t i = 1; i < job->claim_count; i++) {
        const struct pt_claim *claim = &job->claims[i], *earlier = claim - 1;
        if (!strcmp(claim->path, earlier->path))
            return pt_refuse(err, pt_output_place(claim->output, &claim->output->path),
                             "two outputs write \"%s\", this one and that on line %d; rename one",
                             claim->path, earlier->output->place.line);
    }
    return true;
}

char *pt_job_path(struct pt_arena *arena, const struct pt_job *job, const char *pattern, int frame,
                  int udim, struct pt_error *err)
{
    return pt_pattern_expand(arena, pattern,
                             (struct pt_tokens){job->name, frame, udim, job->subfolder}, err);
}

struct pt_job *pt_job_plan(struct pt_arena *arena, const struct pt_job_request *request,
                           struct pt_error *err)
{
    struct pt_job *job = PT_NEW(arena, struct pt_job, 1, err);
    if (!job || !(job->preset = pt_preset_load(arena, request->preset, request->overrides,
                                               request->override_count, err)))
        return NULL;
    const struct pt_json *outputs = job->preset->outputs;
    job->preset->graph.monitor = request->monitor;
    job->arena = arena;
    job->subfolder = request->subfolder ? request->subfolder : "";
    job->name = request->name ? request->name : pt_path_stem(arena, request->preset, err);
    if (!job->name || !(job->outputs = PT_NEW(arena, struct pt_output, outputs->count, err)))
        return NULL;
    for (const struct pt_json *output = outputs->first; output; output = output->next)
        if (!pt_output_read(job, output, &job->outputs[job->output_count++], err))
            return NULL;
    return check_claims(job, err) ? job : NULL;
}

bool pt_job_prepare(struct pt_job *job, struct pt_pool *pool, struct pt_error *err)
{
    struct pt_graph *graph = &job->preset->graph;
    graph->pool = pool;
    pt_preset_warn_of_parameters(job->preset);
    if (!pt_graph_prepare(graph, err))
        return false;
    for (int i = 0; i < job->output_count; i++)
        if (!pt_output_check(&job->outputs[i], err) || !pt_loop_plan(&job->outputs[i], err))
            return false;
    for (const struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        if (!node->used)
            pt_say(graph->monitor, PT_WARNING, node->place,
                   "no output depends on the node \"%s\", so it does not run", node->name);
    /* Writers may have claimed more, now that they know the sizes. */
    return check_claims(job, err) && pt_job_fits(job, err);
}
