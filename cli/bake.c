#include "bake/job.h"
#include "commands.h"
#include "console.h"

static bool bake(struct pt_job *job, struct pt_gpu *gpu, const char *folder, struct pt_error *err)
{
    double began = pt_seconds();
    struct pt_stage *stage = pt_stage_create(job->arena, folder, err);
    bool ok = stage && pt_job_bake(job, gpu, stage, err) && pt_stage_commit(stage, err);
    console_end_progress();
    if (ok)
        pt_say(&console, PT_NOTE, (struct pt_place){0}, "%s: %zu file%s in %s, %.1f s", job->name,
               pt_stage_count(stage), pt_stage_count(stage) == 1 ? "" : "s", folder,
               pt_seconds() - began);
    return ok;
}

bool command_bake(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    struct pt_pool *pool = pt_pool_create(arena, options->threads, err);
    struct pt_job **jobs = pool ? PT_NEW(arena, struct pt_job *, options->word_count, err) : NULL;
    if (!jobs)
        return false;
    for (int i = 0; i < options->word_count; i++) {
        struct pt_job_request request = {options->words[i], options->overrides,
                                         options->override_count, .monitor = &console};
        if (!(jobs[i] = pt_job_plan(arena, &request, err)) || !pt_job_prepare(jobs[i], pool, err))
            return false;
    }
    struct pt_gpu *gpu = pt_gpu_open(arena, &options->device, err);
    if (!gpu)
        return false;
    const struct pt_device *device = pt_gpu_device(gpu);
    pt_say(&console, PT_NOTE, (struct pt_place){0}, "using device %d, %s, in %s", device->index,
           device->name, device->software ? "software" : "hardware");
    for (int i = 0; i < options->word_count; i++)
        if (!bake(jobs[i], gpu, options->folder, err))
            return false;
    return true;
}
