#include "batch/job_run.h"

#include <string.h>

/* A node that warns on every frame must not fill the record. */
enum { MAX_WARNINGS = 100, MAX_OBJECTS = 10000 };

static void keep_warning(struct pt_job_run *run, struct pt_place place, const char *message)
{
    char line[32] = "", text[2304];
    struct pt_error no_memory; /* the user has seen the warning all the same */
    if (place.line)
        snprintf(line, sizeof line, place.column ? ":%d:%d" : ":%d", place.line, place.column);
    snprintf(text, sizeof text, "%s%s%s%s", place.file ? place.file : "", line,
             place.file ? ": " : "", message);
    pthread_mutex_lock(&run->batch->lock);
    if (run->result.record.warnings.count < MAX_WARNINGS)
        pt_texts_add(&run->warning_arena, &run->result.record.warnings, text, &no_memory);
    pthread_mutex_unlock(&run->batch->lock);
}

static void say(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    struct pt_job_run *run = context;
    bool alone = run->batch->items.count == 1;
    if (level == PT_WARNING)
        keep_warning(run, place, message);
    pt_say(run->batch->request->monitor, level, place, "%s%s%s", alone ? "" : run->item.job.name,
           alone ? "" : ": ", message);
}

static bool keep_usage(void *context, const struct pt_object_usage *usage, struct pt_error *err)
{
    struct pt_job_run *run = context;
    return run->result.record.object_count == MAX_OBJECTS ||
           pt_record_add_object(&run->arena, &run->result.record, usage, err);
}

/* The job that loads in the background shows no progress. */
static bool progress(void *context, const char *task, double share, struct pt_error *err)
{
    struct pt_job_run *run = context;
    struct pt_batch *batch = run->batch;
    if (!batch->request->may_go_on(err))
        return false;
    if (batch->stopping)
        return pt_fail(err, PT_FAILED, "an earlier job has failed");
    return batch->current != run || pt_progress(batch->request->monitor, task, share, err);
}

bool pt_job_run_begin(struct pt_job_run *run, size_t position, struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    pthread_mutex_lock(&batch->lock);
    *run = (struct pt_job_run){batch, true, position, .monitor = {run, say, progress, keep_usage}};
    bool ok = pt_items_get(&run->arena, &batch->items, pt_job_run_item(run), &run->item, err);
    run->item.job.monitor = &run->monitor;
    pthread_mutex_unlock(&batch->lock);
    return ok;
}

bool pt_job_run_plan(struct pt_job_run *run, struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    bool ok = (run->job = pt_job_plan(&run->arena, &run->item.job, err)) &&
              pt_survey_job(run->job, &run->item.job, &run->survey, err);
    if (!ok || run->position > 0)
        return ok;
    pthread_mutex_lock(&batch->lock);
    batch->first_output = pt_format(batch->arena, err, "%s", run->survey.first_output);
    pthread_mutex_unlock(&batch->lock);
    return batch->first_output != NULL;
}

bool pt_job_run_load(struct pt_job_run *run, struct pt_error *err)
{
    struct pt_job *job = run->job;
    if (!pt_job_prepare(job, run->batch->pool, err))
        return false;
    for (const struct pt_dependency *file = job->preset->graph.dependencies; file;
         file = file->next)
        if (!pt_batch_note(run->batch, pt_job_run_item(run), PT_READS, file->path, err))
            return false;
    return pt_batch_note_claims(run->batch, pt_job_run_item(run), job, err);
}

static bool keep_result(struct pt_batch *batch, const struct pt_result *result,
                        struct pt_result *kept, struct pt_error *err)
{
    *kept = (struct pt_result){result->outcome, .load_seconds = result->load_seconds,
                               .bake_seconds = result->bake_seconds};
    return pt_record_copy(batch->arena, &result->record, &kept->record, err) &&
           (!result->error ||
            (kept->error = pt_copy(batch->arena, result->error, 1, sizeof *result->error, err)));
}

void pt_job_run_conclude(struct pt_job_run *run, enum pt_outcome outcome,
                         const struct pt_error *error)
{
    struct pt_batch *batch = run->batch;
    const char *name = run->item.job.name ? run->item.job.name : "";
    struct pt_error blamed;
    pthread_mutex_lock(&batch->lock);
    struct pt_result result = {outcome, run->result.load_seconds, run->result.bake_seconds,
                               .record = {.warnings = run->result.record.warnings}};
    if (error) {
        blamed = *error;
        result.error = &blamed;
    } else {
        result.record = outcome == PT_JOB_UP_TO_DATE ? run->old : run->result.record;
    }
    if (batch->results && !keep_result(batch, &result, &batch->results[run->position], &blamed)) {
        batch->results[run->position].outcome = result.outcome = PT_JOB_FAILED;
        result.error = &blamed;
    }
    if (result.error) {
        pt_batch_blame(batch, name, &blamed);
        batch->first_failure = batch->first_failure ? batch->first_failure : blamed.status;
    }
    batch->counts[result.outcome]++;
    size_t number = batch->job_count - --batch->counts[PT_JOB_NOT_RUN];
    batch->request->job_ended(batch->request, name, &result, number, batch->job_count);
    run->begun = false;
    pthread_mutex_unlock(&batch->lock);
}

void pt_job_run_end(struct pt_job_run *run)
{
    pthread_mutex_lock(&run->batch->lock);
    pt_arena_clear(&run->arena);
    pt_arena_clear(&run->warning_arena);
    *run = (struct pt_job_run){.batch = run->batch};
    pthread_mutex_unlock(&run->batch->lock);
}
