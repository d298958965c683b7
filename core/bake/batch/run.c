/* The loop over a batch's jobs. */
#include "bake/batch/turn.h"
#include "bake/journal.h"
#include "base/loaded.h"
#include "gpu/fingerprint.h"

struct run;

/* One lane bakes while the other loads. */
struct lane {
    struct run *run;
    struct pt_turn turn;
    struct pt_task loading;
};

struct run {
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
    struct run *run = lane->run;
    struct pt_batch *batch = run->batch;
    while (run->next < batch->job_count && !batch->stopping) {
        bool up_to_date;
        if (!batch->request->may_go_on(err) || !pt_turn_begin(&lane->turn, run->next++, err) ||
            !pt_turn_compare(&lane->turn, &up_to_date, err))
            return false;
        if (!up_to_date)
            return true;
        pt_turn_conclude(&lane->turn, PT_JOB_UP_TO_DATE, NULL);
        pt_turn_end(&lane->turn);
    }
    return true;
}

static bool load(void *context, struct pt_error *err)
{
    struct lane *lane = context;
    return (lane->turn.begun || find_work(lane, err)) &&
           (!lane->turn.begun || pt_turn_load_and_hash(&lane->turn, err));
}

static void start_loading(struct lane *lane)
{
    lane->loading = (struct pt_task){.run = load, .context = lane};
    pt_pool_submit(lane->run->loader, &lane->loading);
}

/* The first job to be baked loads while the context opens. */
static bool await_job(struct lane *lane, struct pt_error *err)
{
    struct run *run = lane->run;
    if (!run->loader) {
        if (!find_work(lane, err))
            return false;
        if (!lane->turn.begun)
            return true;
        if (!(run->loader = pt_pool_create(&run->arena, 1, err)))
            return false;
        start_loading(lane);
        run->gpu = pt_gpu_open(&run->arena, &run->batch->request->device, &run->gpu_error);
    }
    return pt_pool_wait(run->loader, &lane->loading, err);
}

/* It waits for a job that has loaded, so that a bad input is told of ahead of a missing device.
 * A context that one job lost is replaced for the next. */
static bool need_device(struct run *run, struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    if (run->gpu && pt_gpu_is_lost(run->gpu)) {
        pt_free(run->gpu);
        run->gpu = pt_gpu_open(&run->arena, &batch->request->device, &run->gpu_error);
    }
    if (!run->gpu) {
        *err = run->gpu_error;
        return false;
    }
    if (batch->device.name[0])
        return true;
    pthread_mutex_lock(&batch->lock);
    batch->device = *pt_gpu_device(run->gpu);
    pthread_mutex_unlock(&batch->lock);
    pt_say(batch->request->monitor, PT_NOTE, (struct pt_place){0}, "using device %d, %s, in %s",
           batch->device.index, batch->device.name,
           batch->device.software ? "software" : "hardware");
    return true;
}

/* False only for what ends the batch without being a job's fault. */
static bool run_jobs(struct run *run, struct pt_error *err)
{
    struct pt_batch *batch = run->batch;
    for (int side = 0;; side = !side) {
        struct lane *lane = &run->lanes[side];
        batch->current = &lane->turn;
        bool ok = await_job(lane, err);
        if (!lane->turn.begun || (ok && !need_device(run, err)))
            return ok && !lane->turn.begun;
        if (run->loader && (ok || batch->request->keep_going))
            start_loading(&run->lanes[!side]);
        ok = ok && pt_turn_bake(&lane->turn, run->gpu, err);
        if (!ok)
            pt_turn_conclude(&lane->turn, PT_JOB_FAILED, err);
        pt_turn_end(&lane->turn);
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
    struct run run = {batch, .lanes = {{&run, .turn.batch = batch}, {&run, .turn.batch = batch}}};
    batch->program = pt_program_digest();
    batch->renderer = pt_renderer_fingerprint(&batch->request->device);
    pt_journal_sweep(batch->request->folder);
    bool ok = run_jobs(&run, err);
    batch->stopping = true;
    pt_free(run.loader);
    pthread_mutex_lock(&batch->lock);
    batch->current = NULL;
    pthread_mutex_unlock(&batch->lock);
    for (size_t i = 0; i < PT_COUNT(run.lanes); i++)
        pt_turn_end(&run.lanes[i].turn);
    pt_arena_clear(&run.arena);
    return ok && tell_first_failure(batch, err);
}

bool pt_batch_check(struct pt_batch *batch, struct pt_error *err)
{
    struct pt_turn turn = {.batch = batch};
    batch->current = &turn;
    for (size_t i = 0; i < batch->job_count; i++) {
        bool ok =
            pt_turn_begin(&turn, i, err) && pt_turn_plan(&turn, err) && pt_turn_load(&turn, err);
        pt_turn_conclude(&turn, ok ? PT_JOB_CHECKED : PT_JOB_FAILED, ok ? NULL : err);
        pt_turn_end(&turn);
    }
    batch->current = NULL;
    return tell_first_failure(batch, err);
}

bool pt_batch_abandon(struct pt_batch *batch, const struct pt_error *cause)
{
    pthread_mutex_lock(&batch->lock);
    struct pt_turn *turn = batch->current;
    if (turn && turn->stage)
        pt_stage_abandon(turn->stage);
    if (!turn || !turn->begun)
        return false;
    pt_turn_conclude(turn, PT_JOB_FAILED, cause);
    return true;
}

size_t pt_batch_count(const struct pt_batch *batch, enum pt_outcome outcome)
{
    return batch->counts[outcome];
}
