#include "batch/batch.h"
#include "commands.h"
#include "console.h"
#include "interrupt.h"

#include <stdio.h>
#include <string.h>

static void tell_of_job(const struct pt_batch_request *request, const char *name,
                        const struct pt_result *result, size_t number, size_t count)
{
    char counter[48] = "";
    if (count > 1)
        snprintf(counter, sizeof counter, "[%zu/%zu] ", number, count);
    if (result->outcome == PT_JOB_UP_TO_DATE) {
        pt_say(&console, count > 1 ? PT_DETAIL : PT_NOTE, (struct pt_place){0}, "%s%s: up to date",
               counter, name);
        return;
    }
    console_end_progress();
    size_t files = result->record.outputs.count;
    if (result->error)
        console_error(result->error);
    else
        pt_say(&console, PT_NOTE, (struct pt_place){0}, "%s%s: %zu file%s in %s, %.1f s", counter,
               name, files, files == 1 ? "" : "s", request->folder,
               result->load_seconds + result->bake_seconds);
}

static void sum_up(const struct pt_batch *batch)
{
    size_t baked = pt_batch_count(batch, PT_JOB_BAKED);
    size_t skipped = pt_batch_count(batch, PT_JOB_UP_TO_DATE);
    size_t failed = pt_batch_count(batch, PT_JOB_FAILED);
    size_t left = pt_batch_count(batch, PT_JOB_NOT_RUN);
    char trouble[80] = "";
    if (failed || left)
        snprintf(trouble, sizeof trouble, ", %zu failed, %zu not run", failed, left);
    if (baked + skipped + failed + left != 1)
        pt_say(&console, PT_NOTE, (struct pt_place){0}, "%zu baked, %zu up to date%s", baked,
               skipped, trouble);
}

/* An error of the report's own is printed at once, so that it does not hide the bake's. */
static void report_failure(struct pt_batch *batch, const struct pt_error *failure)
{
    struct pt_error own;
    if (!pt_batch_write_report(batch, failure, &own) && strcmp(own.message, failure->message) != 0)
        console_error(&own);
}

static void give_up(void *batch, const struct pt_error *cause)
{
    if (!pt_batch_abandon(batch, cause))
        console_error(cause);
    report_failure(batch, cause);
}

bool command_bake(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    struct pt_batch_request *request = pt_copy(arena, &options->batch, 1, sizeof *request, err);
    if (!request)
        return false;
    if (request->depfile_target && !request->depfile)
        return pt_fail(err, PT_BAD_INPUT, "--depfile-target needs --depfile");
    request->folder = request->folder ? request->folder : ".";
    request->may_go_on = interrupt_may_go_on;
    request->job_ended = tell_of_job;
    struct pt_batch *batch = pt_batch_create(arena, request, err);
    if (!batch || !interrupt_watch(options->timeout, give_up, batch, err))
        return false;
    bool planned = pt_batch_plan(batch, err);
    bool ok = planned && pt_batch_run(batch, err) && pt_batch_write_depfile(batch, err);
    interrupt_unwatch();
    if (planned)
        sum_up(batch);
    if (!ok)
        report_failure(batch, err);
    return ok && pt_batch_write_report(batch, NULL, err);
}
