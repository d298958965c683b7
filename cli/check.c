#include "bake/job.h"
#include "commands.h"
#include "console.h"

/* Goes on after a bad preset, so that one run names them all. */
bool command_check(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    struct pt_pool *pool = pt_pool_create(arena, options->threads, err);
    if (!pool)
        return false;
    int status = PT_OK;
    for (int i = 0; i < options->word_count; i++) {
        struct pt_arena own = {0};
        struct pt_job_request request = {options->words[i], options->overrides,
                                         options->override_count, .monitor = &console};
        struct pt_job *job = pt_job_plan(&own, &request, err);
        if (job && pt_job_prepare(job, pool, err))
            pt_say(&console, PT_NOTE, (struct pt_place){0}, "%s: ok", options->words[i]);
        else
            status = console_error(err);
        pt_arena_clear(&own);
    }
    *err = (struct pt_error){.status = status};
    return status == PT_OK;
}
