/* The step loop. */
#include "bake/blank.h"
#include "bake/estimate.h"
#include "bake/flow_output.h"
#include "bake/loop.h"
#include "bake/queue.h"
#include "bake/texture_output.h"
#include "base/budget.h"
#include "graph/graph.h"

/* A GPU can be given minutes of work in a moment; waiting now and then keeps the progress true. */
static const double SECONDS_BETWEEN_WAITS = 0.25;

struct step_loop {
    struct pt_job *job;
    struct pt_graph *graph;
    int first, last; /* frames; those before 0 lead into blended loops */
    double waited_at;
};

static int64_t step_of(const struct step_loop *run, int frame)
{
    return run->graph->clock.first_frame + (int64_t)frame * run->graph->clock.steps_per_frame;
}

/* A frame is reckoned to cost as much as a few steps. */
static bool report(struct step_loop *run, int frame, struct pt_error *err)
{
    const double frame_cost = 4;
    if (pt_seconds() - run->waited_at > SECONDS_BETWEEN_WAITS) {
        if (!pt_gpu_pace(run->graph->gpu, err))
            return false;
        run->waited_at = pt_seconds();
    }
    double done = (double)run->graph->clock.step + frame_cost * (frame - run->first);
    double total = (double)step_of(run, run->last) + frame_cost * (run->last + 1 - run->first);
    return pt_progress(run->graph->monitor, "baking", done / total, err);
}

static bool is_written(const struct pt_output *output, int frame)
{
    return output->every_frame ? frame >= 0 && frame < output->job->preset->settings.frames
                               : frame == output->frame;
}

static bool take_frame(struct pt_output *output, int frame, struct pt_error *err)
{
    const int due = frame - output->encoding.optical_flow;
    const bool blended = pt_loop_needs(output, frame),
               measured = pt_flow_output_needs(output, frame);
    if (!is_written(output, due) && !blended && !measured)
        return true;
    if (!pt_graph_pull(&output->from, err))
        return false;
    struct pt_value value = output->from.value;
    if ((blended && !pt_loop_take(output, frame, &value, err)) ||
        (measured && !pt_flow_output_take(output, frame, &value.image, err)))
        return false;
    if (output->writer->takes == PT_VALUE_IMAGE && due == output->frame)
        pt_warn_of_lost_channels(output, &value.image);
    return !is_written(output, due) || output->writer->write(output, &value, due, err);
}

static bool run_frames(struct step_loop *run, struct pt_error *err)
{
    struct pt_job *job = run->job;
    for (int i = 0; i < job->output_count; i++) {
        const struct pt_output *output = &job->outputs[i];
        run->first = PT_MIN(run->first, -pt_loop_overlap(output));
        run->last =
            PT_MAX(run->last, (output->every_frame ? run->graph->clock.frames - 1 : output->frame) +
                                  output->encoding.optical_flow);
    }
    for (int frame = run->first; frame <= run->last; frame++) {
        while (run->graph->clock.step < step_of(run, frame))
            if (!pt_graph_step(run->graph, err) || !report(run, frame, err))
                return false;
        for (int i = 0; i < job->output_count; i++)
            if (!take_frame(&job->outputs[i], frame, err))
                return false;
    }
    if (!pt_queue_finish(job->queue, err))
        return false;
    for (struct pt_output *output = job->outputs; output < job->outputs + job->output_count;
         output++) {
        if ((output->writer->finish && !output->writer->finish(output, err)) ||
            !pt_warn_if_blank(output, err))
            return false;
        pt_warn_if_clipped(output);
    }
    return pt_progress(run->graph->monitor, "baking", 1, err);
}

bool pt_job_bake(struct pt_job *job, struct pt_gpu *gpu, struct pt_stage *stage,
                 struct pt_error *err)
{
    struct pt_arena arena = {0};
    struct step_loop run = {job, &job->preset->graph, .waited_at = pt_seconds()};
    job->stage = stage;
    bool ok = pt_graph_start(run.graph, gpu, &arena, err) &&
              (job->queue = pt_queue_create(run.graph, err)) && run_frames(&run, err);
    pt_queue_abandon(job->queue);
    job->queue = NULL;
    pt_arena_clear(&arena);
    job->peak_bytes = pt_budget_peak();
    const struct pt_gpu_counts *counts = &run.graph->in_steps;
    const double steps = (double)run.graph->clock.step;
    if (ok && counts->passes)
        pt_say(run.graph->monitor, PT_DETAIL, (struct pt_place){0},
               "a step has %.4g passes, %.4g barriers and %.4g blocking readbacks",
               (double)counts->passes / steps, (double)counts->barriers / steps,
               (double)counts->stalls / steps);
    if (ok)
        pt_say(run.graph->monitor, PT_DETAIL, (struct pt_place){0},
               "memory: at least %s were expected, and %s were allocated",
               pt_amount(pt_job_estimate(job)).text, pt_amount((double)job->peak_bytes).text);
    return ok;
}
