/* What a batch is asked to do, and what it tells of each job. */
#ifndef PT_BATCH_REQUEST_H
#define PT_BATCH_REQUEST_H

#include "base/monitor.h"
#include "batch/record.h"
#include "gpu/device.h"
#include "preset/override.h"

enum pt_outcome { PT_JOB_NOT_RUN, PT_JOB_BAKED, PT_JOB_UP_TO_DATE, PT_JOB_CHECKED, PT_JOB_FAILED };

struct pt_result {
    enum pt_outcome outcome;
    double load_seconds, bake_seconds;
    struct pt_record record; /* of a job that failed, only the warnings */
    const struct pt_error *error;
};

/* All that it points to must outlive the batch. */
struct pt_batch_request {
    char *const *presets;
    int preset_count;
    struct pt_override *overrides;
    int override_count;
    /* Each value is as pt_axis_read takes it. Every preset is baked with every combination. */
    struct pt_override *each;
    int each_count;

    /* NULL, which only pt_batch_check takes, compares outputs with each other but not with inputs.
     */
    const char *folder;
    int shard, shard_count; /* from 1; both 0 for the whole batch */
    bool force, keep_going;
    bool keep_folders, keep_extensions; /* of the files that --each finds, in the outputs' paths */
    const char *report, *html, *depfile, *depfile_target; /* each may be NULL */
    struct pt_device_request device;
    int threads;

    /* The rest is called from several threads, and none of it may be NULL. */
    const struct pt_monitor *monitor;
    /* False, with an error, ends the batch. */
    bool (*may_go_on)(struct pt_error *err);
    /* A job has ended, as the `number`th, from 1, of `count`. One call is made at a time. */
    void (*job_ended)(const struct pt_batch_request *request, const char *name,
                      const struct pt_result *result, size_t number, size_t count);
};

#endif
