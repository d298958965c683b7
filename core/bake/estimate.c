#include "bake/estimate.h"

#include "bake/loop.h"
#include "base/budget.h"

struct memory_tally {
    struct pt_memory total;
    double largest;
    const char *name;
    struct pt_place place;
};

static void add(struct memory_tally *tally, struct pt_memory memory, const char *name,
                struct pt_place place)
{
    tally->total.kept += memory.kept;
    tally->total.scratch = fmax(tally->total.scratch, memory.scratch);
    if (memory.kept + memory.scratch > tally->largest)
        *tally = (struct memory_tally){tally->total, memory.kept + memory.scratch, name, place};
}

static struct pt_memory node_memory(const struct pt_node *node)
{
    int texel_bytes = node->type->texel_bytes;
    for (int i = 0; !texel_bytes && node->type->ports[i].name; i++)
        if (node->wanted[i] && node->type->ports[i].type == PT_VALUE_IMAGE)
            texel_bytes = sizeof(float);
    return (struct pt_memory){node->memory.kept + texel_bytes * pt_node_texels(node),
                              node->memory.scratch};
}

/* An image is taken to be grey, since its channels are not known yet. It is packed on the GPU, and
 * then read back and unpacked in room that all outputs share. A blended loop keeps its overlap. */
static struct pt_memory output_memory(const struct pt_output *output)
{
    if (output->writer->takes != PT_VALUE_IMAGE)
        return output->memory;
    double texels = pt_node_texels(output->from.node), packed = texels * output->encoding.bits / 8;
    double overlap = texels * sizeof(float) * pt_loop_overlap(output);
    return (struct pt_memory){output->memory.kept + packed + overlap,
                              output->memory.scratch + 2 * packed};
}

static struct memory_tally count(const struct pt_job *job)
{
    struct memory_tally tally = {.total.kept = PT_BUDGET_OVERHEAD};
    const struct pt_graph *graph = &job->preset->graph;
    for (const struct pt_node *node = graph->nodes; node < graph->nodes + graph->node_count; node++)
        if (node->used)
            add(&tally, node_memory(node), node->name, node->place);
    for (int i = 0; i < job->output_count; i++)
        add(&tally, output_memory(&job->outputs[i]), job->outputs[i].path, job->outputs[i].place);
    return tally;
}

double pt_job_estimate(const struct pt_job *job)
{
    struct pt_memory total = count(job).total;
    return total.kept + total.scratch;
}

bool pt_job_fits(const struct pt_job *job, struct pt_error *err)
{
    struct memory_tally tally = count(job);
    struct pt_budget budget = pt_budget();
    double needed = tally.total.kept + tally.total.scratch;
    return needed <= (double)budget.bytes ||
           pt_refuse(err, tally.place,
                     "this needs at least %s of memory, %s of it for \"%s\", and %s %s; ask for "
                     "a smaller size, resolution or count, or allow more",
                     pt_amount(needed).text, pt_amount(tally.largest).text, tally.name,
                     budget.source, pt_amount((double)budget.bytes).text);
}
