#include "faults/batch.h"

#include "support/test.h"

static struct pt_error first_error;

static bool always(struct pt_error *error)
{
    (void)error;
    return true;
}

static void note_error(const struct pt_batch_request *request, const char *name,
                       const struct pt_result *result, size_t number, size_t count)
{
    (void)request, (void)name, (void)number, (void)count;
    if (result->error && !first_error.status)
        first_error = *result->error;
}

bool run_batch(struct pt_batch_request request)
{
    static const struct pt_monitor silent = {0};
    request.threads = 2;
    request.monitor = &silent;
    request.may_go_on = always;
    request.job_ended = note_error;
    first_error.status = PT_OK;
    struct pt_arena own = {0};
    struct pt_batch *batch = pt_batch_create(&own, &request, err);
    bool ok = batch && pt_batch_plan(batch, err) && pt_batch_run(batch, err) &&
              pt_batch_write_depfile(batch, err) && pt_batch_write_report(batch, NULL, err);
    pt_arena_clear(&own);
    if (first_error.status)
        *err = first_error;
    return ok;
}
