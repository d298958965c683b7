#include "bake/batch/turn.h"

#include <string.h>

/* A node that warns on every frame must not fill the record. */
enum { MAX_WARNINGS = 100 };

static void keep_warning(struct pt_turn *turn, struct pt_place place, const char *message)
{
    char line[32] = "", text[2304];
    struct pt_error no_memory; /* the user has seen the warning all the same */
    if (place.line)
        snprintf(line, sizeof line, place.column ? ":%d:%d" : ":%d", place.line, place.column);
    snprintf(text, sizeof text, "%s%s%s%s", place.file ? place.file : "", line,
             place.file ? ": " : "", message);
    pthread_mutex_lock(&turn->batch->lock);
    if (turn->result.record.warnings.count < MAX_WARNINGS)
        pt_texts_add(&turn->warning_arena, &turn->result.record.warnings, text, &no_memory);
    pthread_mutex_unlock(&turn->batch->lock);
}

static void say(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    struct pt_turn *turn = context;
    bool alone = turn->batch->items.count == 1;
    if (level == PT_WARNING)
        keep_warning(turn, place, message);
    pt_say(turn->batch->request->monitor, level, place, "%s%s%s", alone ? "" : turn->item.job.name,
           alone ? "" : ": ", message);
}

/* The job that loads in the background shows no progress. */
static bool progress(void *context, const char *task, double share, struct pt_error *err)
{
    struct pt_turn *turn = context;
    struct pt_batch *batch = turn->batch;
    if (!batch->request->may_go_on(err))
        return false;
    if (batch->stopping)
        return pt_fail(err, PT_FAILED, "an earlier job has failed");
    return batch->current != turn || pt_progress(batch->request->monitor, task, share, err);
}

bool pt_turn_begin(struct pt_turn *turn, size_t position, struct pt_error *err)
{
    struct pt_batch *batch = turn->batch;
    pthread_mutex_lock(&batch->lock);
    *turn = (struct pt_turn){batch, true, position, .monitor = {turn, say, progress}};
    bool ok = pt_items_get(&turn->arena, &batch->items, pt_turn_item(turn), &turn->item, err);
    turn->item.job.monitor = &turn->monitor;
    pthread_mutex_unlock(&batch->lock);
    return ok;
}

bool pt_turn_plan(struct pt_turn *turn, struct pt_error *err)
{
    struct pt_batch *batch = turn->batch;
    bool ok = (turn->job = pt_job_plan(&turn->arena, &turn->item.job, err)) &&
              pt_survey_job(turn->job, &turn->item.job, &turn->survey, err);
    if (!ok || turn->position > 0)
        return ok;
    pthread_mutex_lock(&batch->lock);
    batch->first_output = pt_format(batch->arena, err, "%s", turn->survey.first_output);
    pthread_mutex_unlock(&batch->lock);
    return batch->first_output != NULL;
}

bool pt_turn_load(struct pt_turn *turn, struct pt_error *err)
{
    struct pt_job *job = turn->job;
    if (!pt_job_prepare(job, turn->batch->pool, err))
        return false;
    for (const struct pt_dependency *file = job->preset->graph.dependencies; file;
         file = file->next)
        if (!pt_batch_note(turn->batch, pt_turn_item(turn), PT_READS, file->path, err))
            return false;
    return pt_batch_note_claims(turn->batch, pt_turn_item(turn), job, err);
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

void pt_turn_conclude(struct pt_turn *turn, enum pt_outcome outcome, const struct pt_error *error)
{
    struct pt_batch *batch = turn->batch;
    const char *name = turn->item.job.name ? turn->item.job.name : "";
    struct pt_error blamed;
    pthread_mutex_lock(&batch->lock);
    struct pt_result result = {outcome, turn->result.load_seconds, turn->result.bake_seconds,
                               .record = {.warnings = turn->result.record.warnings}};
    if (error) {
        blamed = *error;
        result.error = &blamed;
    } else {
        result.record = outcome == PT_JOB_UP_TO_DATE ? turn->old : turn->result.record;
    }
    if (batch->results && !keep_result(batch, &result, &batch->results[turn->position], &blamed)) {
        batch->results[turn->position].outcome = result.outcome = PT_JOB_FAILED;
        result.error = &blamed;
    }
    if (result.error) {
        pt_batch_blame(batch, name, &blamed);
        batch->first_failure = batch->first_failure ? batch->first_failure : blamed.status;
    }
    batch->counts[result.outcome]++;
    size_t number = batch->job_count - --batch->counts[PT_JOB_NOT_RUN];
    batch->request->job_ended(batch->request, name, &result, number, batch->job_count);
    turn->begun = false;
    pthread_mutex_unlock(&batch->lock);
}

void pt_turn_end(struct pt_turn *turn)
{
    pthread_mutex_lock(&turn->batch->lock);
    pt_arena_clear(&turn->arena);
    pt_arena_clear(&turn->warning_arena);
    *turn = (struct pt_turn){.batch = turn->batch};
    pthread_mutex_unlock(&turn->batch->lock);
}
