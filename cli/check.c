#include "bake/job.h"
#include "batch/batch.h"
#include "commands.h"
#include "console.h"
#include "interrupt.h"
#include "resolved.h"

static void tell_of_job(const struct pt_batch_request *request, const char *name,
                        const struct pt_result *result, size_t number, size_t count)
{
    (void)number, (void)count;
    console_end_progress();
    if (result->error)
        console_error(result->error);
    else
        pt_say(&console, PT_NOTE, (struct pt_place){0}, "%s: ok",
               request->each_count ? name : request->presets[0]);
}

static bool print(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    const struct pt_batch_request *request = &options->batch;
    if (options->word_count > 1 || request->each_count)
        return pt_fail(err, PT_BAD_INPUT, "--print and --list-keys take one preset, and no --each");
    const struct pt_job *job =
        pt_job_plan(arena,
                    &(struct pt_job_request){.preset = options->words[0],
                                             .overrides = request->overrides,
                                             .override_count = request->override_count},
                    err);
    if (job)
        (options->print ? print_resolved : print_keys)(job->preset);
    return job != NULL;
}

/* Each preset is a batch of its own, since presets that are checked together need not be baked
 * together. It goes on after a bad one, so that one run names them all. */
bool command_check(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    if (options->print || options->list_keys)
        return print(arena, options, err);
    struct pt_batch_request request = options->batch;
    request.preset_count = 1;
    request.keep_going = true;
    request.may_go_on = interrupt_may_go_on;
    request.job_ended = tell_of_job;
    enum pt_status status = PT_OK;
    for (int i = 0; i < options->word_count; i++, request.presets++) {
        struct pt_arena *own = pt_arena_child(arena, err);
        struct pt_batch *batch = own ? pt_batch_create(own, &request, err) : NULL;
        if (!batch || !pt_batch_plan(batch, err) || !pt_batch_check(batch, err))
            status = err->message[0] ? (enum pt_status)console_error(err) : err->status;
        pt_free(own);
    }
    *err = (struct pt_error){.status = status};
    return status == PT_OK;
}
