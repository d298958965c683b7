/* Baking a loaded job, and putting its files in place. */
#include "batch/job_run.h"

#include <string.h>

/* Writers may go beyond their claims, so the ledger has the last word on what was really written.
 */
static bool list_outputs(struct pt_job_run *run, struct pt_error *err)
{
    struct pt_contents *outputs = &run->result.record.outputs;
    for (const struct pt_staged *file = pt_stage_files(run->stage); file; file = file->next)
        if (!pt_job_run_may_replace(run, file->path, file->implied, file, err) ||
            !pt_batch_note_output(run->batch, pt_job_run_item(run), file->path, err) ||
            !pt_contents_add(
                &run->arena, outputs,
                (struct pt_content){.path = file->path, .digest = file->digest, .copy = file->copy},
                err))
            return false;
    pt_contents_sort(outputs);
    size_t kept = 0;
    for (const struct pt_content *file = outputs->items; file < outputs->items + outputs->count;
         file++) {
        const struct pt_content *before = kept ? &outputs->items[kept - 1] : NULL;
        if (!before || strcmp(before->path, file->path) != 0)
            outputs->items[kept++] = *file;
        else if (!pt_digest_same(&before->digest, &file->digest))
            return pt_refuse(err, run->job->preset->outputs->place,
                             "two outputs write \"%s\"; rename one", file->path);
    }
    outputs->count = kept;
    return true;
}

/* The record is opened last and so takes its name last: after a kill before that, the old one still
 * lists the leftovers, and the next run bakes again. */
static bool stage_record(struct pt_job_run *run, const struct pt_device *device,
                         struct pt_error *err)
{
    if (!pt_job_run_clear_leftovers(run, err))
        return false;
    run->result.record.preset = run->item.preset;
    run->result.record.device = device->name;
    run->result.record.software = device->software;
    struct pt_staged *file = pt_stage_open(run->stage, run->record_path, err);
    if (!file)
        return false;
    pt_record_write(file->stream, &run->result.record);
    return pt_stage_close(file, true, err);
}

bool pt_job_run_bake(struct pt_job_run *run, struct pt_gpu *gpu, struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    double began = pt_seconds();
    pthread_mutex_lock(&batch->lock);
    run->stage = pt_stage_create(&run->arena, batch->request->folder, err);
    pthread_mutex_unlock(&batch->lock);
    bool ok = run->stage && pt_job_bake(run->job, gpu, run->stage, err) && list_outputs(run, err) &&
              stage_record(run, pt_gpu_device(gpu), err);
    /* Under the lock, so that pt_batch_abandon comes before all the renaming or after it. */
    pthread_mutex_lock(&batch->lock);
    ok = ok && pt_stage_commit(run->stage, err);
    run->result.bake_seconds = pt_seconds() - began;
    if (ok)
        pt_job_run_conclude(run, PT_JOB_BAKED, NULL);
    pthread_mutex_unlock(&batch->lock);
    return ok;
}
