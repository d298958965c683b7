/* One job's way through a batch: begin, look at its record, load, bake, end. The steps up to baking
 * may run on another thread than the rest. */
#ifndef PT_BATCH_JOB_RUN_H
#define PT_BATCH_JOB_RUN_H

#include "batch/state.h"
#include "batch/survey.h"

/* Start with `{.batch = batch}`. After pt_job_run_end it may be used again. */
struct pt_job_run {
    struct pt_batch *batch;
    bool begun;
    size_t position; /* among the shard's jobs */
    struct pt_arena arena;
    struct pt_arena warning_arena; /* guarded by the batch's lock, since any thread may warn */
    struct pt_monitor monitor;
    struct pt_item item;
    struct pt_job *job;
    struct pt_survey survey;
    const char *record_path; /* under the output folder */
    struct pt_record old;
    struct pt_texts others; /* the other records that list files which it replaces */
    struct pt_result result;
    struct pt_stage *stage;
};

static inline size_t pt_job_run_item(const struct pt_job_run *run)
{
    return run->batch->jobs[run->position].item;
}

/* Whether or not this fails, pt_job_run_end must follow. */
bool pt_job_run_begin(struct pt_job_run *run, size_t position, struct pt_error *err);

bool pt_job_run_plan(struct pt_job_run *run, struct pt_error *err);

/* Reads the job's record, and tells whether the job is up to date. One that is not has been
 * planned. */
bool pt_job_run_compare(struct pt_job_run *run, bool *up_to_date, struct pt_error *err);

/* Prepares the job, and enters what it has read and will write in the ledger. */
bool pt_job_run_load(struct pt_job_run *run, struct pt_error *err);

/* pt_job_run_load, with the hashing of the inputs for the new record. */
bool pt_job_run_load_and_hash(struct pt_job_run *run, struct pt_error *err);

/* Bakes and commits the outputs with their record. */
bool pt_job_run_bake(struct pt_job_run *run, struct pt_gpu *gpu, struct pt_error *err);

/* Refuses to replace a file of the user's, unless the preset names it and no job needs it. `fresh`
 * is the new file, or NULL before the bake. */
bool pt_job_run_may_replace(struct pt_job_run *run, const char *path, bool implied,
                            const struct pt_staged *fresh, struct pt_error *err);

/* Has the commit remove the frames, tiles and mips that an earlier bake of this preset left over,
 * and warns of any that must stay. */
bool pt_job_run_clear_leftovers(struct pt_job_run *run, struct pt_error *err);

/* Counts, keeps and announces the result. `error` is NULL unless the job has failed. */
void pt_job_run_conclude(struct pt_job_run *run, enum pt_outcome outcome,
                         const struct pt_error *error);

/* Frees the job. */
void pt_job_run_end(struct pt_job_run *run);

#endif
