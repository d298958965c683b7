/* The loop over a batch's jobs. */
#include "bake/journal.h"
#include "base/loaded.h"
#include "batch/job_run.h"
#include "gpu/fingerprint.h"

struct scheduler;

/* One lane bakes while the other loads. */
struct lane {
    struct scheduler *scheduler;
    struct pt_job_run run;
    struct pt_task loading;
};

struct scheduler {
    struct pt_batch *batch;
    struct pt_arena arena;
    struct pt_pool *loader; /* one thread; NULL until there is something to bake */
    size_t next;
    struct pt_gpu *gpu;
    struct pt_error gpu_error;
    struct lane lanes[2];
};

/* Passes over the jobs that are up to date, and begins the first that is not, if there is one. */
static bool find_work(struct lane *lane, struct pt_error *err)
{
    struct scheduler *scheduler = lane->scheduler;
    struct pt_batch *batch = scheduler->batch;
    while (scheduler->next < batch->job_count && !batch->stopping) {
        bool up_to_date;
        if (!batch->request->may_go_on(err) ||
            !pt_job_run_begin(&lane->run, scheduler->next++, err) ||
            !pt_job_run_compare(&lane->run, &up_to_date, err))
            return false;
        if (!up_to_date)
            return true;
        pt_job_run_conclude(&lane->run, PT_JOB_UP_TO_DATE, NULL);
        pt_job_run_end(&lane->run);
    }
    return true;
}

static bool load(void *context, struct pt_error *err)
{
    struct lane *lane = context;
    return (lane->run.begun || find_work(lane, err)) &&
           (!lane->run.begun || pt_job_run_load_and_hash(&lane->run, err));
}

static void start_loading(struct lane *lane)
{
    lane->loading = (struct pt_task){.run = load, .context = lane};
    pt_pool_submit(lane->scheduler->loader, &lane->loading);
}

/* The first job to be baked loads while the context opens. */
static bool await_job(struct lane *lane, struct pt_error *err)
{
    struct scheduler *scheduler = lane->scheduler;
    if (!scheduler->loader) {
        if (!find_work(lane, err))
            return false;
        if (!lane->run.begun)
            return true;
        if (!(scheduler->loader = pt_pool_create(&scheduler->arena, 1, err)))
            return false;
        start_loading(lane);
        scheduler->gpu = pt_gpu_open(&scheduler->arena, &scheduler->batch->request->device,
                                     &scheduler->gpu_error);
    }
    return pt_pool_wait(scheduler->loader, &lane->loading, err);
}

/* It waits for a job that has loaded, so that a bad input is told of ahead of a missing device.
 * A context that one job lost is replaced for the next. */
static bool need_device(struct scheduler *scheduler, struct pt_error *err)
{
    struct pt_batch *batch = scheduler->batch;
    if (scheduler->gpu && pt_gpu_is_lost(scheduler->gpu)) {
        pt_free(scheduler->gpu);
        scheduler->gpu =
            pt_gpu_open(&scheduler->arena, &batch->request->device, &scheduler->gpu_error);
    }
    if (!scheduler->gpu) {
        *err = scheduler->gpu_error;
        return false;
    }
    if (batch->device.name[0])
        return true;
    pthread_mutex_lock(&batch->lock);
    batch->device = *pt_gpu_device(scheduler->gpu);
    pthread_mutex_unlock(&batch->lock);
    pt_say(batch->request->monitor, PT_NOTE, (struct pt_place){0}, "using device %d, %s, in %s",
           batch->device.index, batch->device.name,
           batch->device.software ? "software" : "hardware");
    const struct pt_device *card = pt_gpu_passed_over(scheduler->gpu);
    if (card && !batch->request->device.choice)
        pt_say(batch->request->monitor, PT_WARNING, (struct pt_place){0},
               "rendering in software: %s", card->problem);
    return true;
}

/* False only for what ends the batch without being a job's fault. */
static bool run_jobs(struct scheduler *scheduler, struct pt_error *err)
{
    struct pt_batch *batch = scheduler->batch;
    for (int side = 0;; side = !side) {
        struct lane *lane = &scheduler->lanes[side];
        batch->current = &lane->run;
        bool ok = await_job(lane, err);
        if (!lane->run.begun || (ok && !need_device(scheduler, err)))
            return ok && !lane->run.begun;
        if (scheduler->loader && (ok || batch->request->keep_going))
            start_loading(&scheduler->lanes[!side]);
        ok = ok && pt_job_run_bake(&lane->run, scheduler->gpu, err);
        if (!ok)
            pt_job_run_conclude(&lane->run, PT_JOB_FAILED, err);
        pt_job_run_end(&lane->run);
        if (!ok && !(batch->request->keep_going && batch->request->may_go_on(err)))
            return true;
    }
}

static bool tell_first_failure(const struct pt_batch *batch, struct pt_error *err)
{
    *err = (struct pt_error){.status = batch->first_failure};
    return !batch->first_failure;
}

bool pt_batch_run(struct pt_batch *batch, struct pt_error *err)
{
    struct scheduler scheduler = {
        batch, .lanes = {{&scheduler, .run.batch = batch}, {&scheduler, .run.batch = batch}}};
    batch->program = pt_program_digest();
    batch->renderer = pt_renderer_fingerprint(&batch->request->device);
    pt_journal_sweep(batch->request->folder);
    bool ok = run_jobs(&scheduler, err);
    batch->stopping = true;
    pt_free(scheduler.loader);
    pthread_mutex_lock(&batch->lock);
    batch->current = NULL;
    pthread_mutex_unlock(&batch->lock);
    for (size_t i = 0; i < PT_COUNT(scheduler.lanes); i++)
        pt_job_run_end(&scheduler.lanes[i].run);
    pt_arena_clear(&scheduler.arena);
    return ok && tell_first_failure(batch, err);
}

bool pt_batch_check(struct pt_batch *batch, struct pt_error *err)
{
    struct pt_job_run run = {.batch = batch};
    batch->current = &run;
    for (size_t i = 0; i < batch->job_count; i++) {
        bool ok = pt_job_run_begin(&run, i, err) && pt_job_run_plan(&run, err) &&
                  pt_job_run_load(&run, err);
        pt_job_run_conclude(&run, ok ? PT_JOB_CHECKED : PT_JOB_FAILED, ok ? NULL : err);
        pt_job_run_end(&run);
    }
    batch->current = NULL;
    return tell_first_failure(batch, err);
}

bool pt_batch_abandon(struct pt_batch *batch, const struct pt_error *cause)
{
    pthread_mutex_lock(&batch->lock);
    struct pt_job_run *run = batch->current;
    if (run && run->stage)
        pt_stage_abandon(run->stage);
    if (!run || !run->begun)
        return false;
    pt_job_run_conclude(run, PT_JOB_FAILED, cause);
    return true;
}

size_t pt_batch_count(const struct pt_batch *batch, enum pt_outcome outcome)
{
    return batch->counts[outcome];
}
