/* Many jobs in one process, on one context: create, plan, run, and then write the report and the
 * depfile. Only two jobs are in memory at a time, one baking and the next loading. */
#ifndef PT_BATCH_BATCH_H
#define PT_BATCH_BATCH_H

#include "batch/request.h"

struct pt_batch;

struct pt_batch *pt_batch_create(struct pt_arena *arena, const struct pt_batch_request *request,
                                 struct pt_error *err);

/* Lists the jobs and picks this shard's. Over the jobs of all shards, it refuses two that write one
 * file, and any that writes an input. It opens no input. */
bool pt_batch_plan(struct pt_batch *batch, struct pt_error *err);

/* Bakes the jobs that are not up to date, and opens a context only if there is one. A job's error
 * goes to `job_ended`; `err` then has only the first one's status, and an empty message. */
bool pt_batch_run(struct pt_batch *batch, struct pt_error *err);

/* In place of pt_batch_run: loads and checks the inputs of each job. It writes nothing. */
bool pt_batch_check(struct pt_batch *batch, struct pt_error *err);

/* For another thread, when pt_batch_run does not return: fails the job that is baking, removes its
 * temporary files, and keeps the batch from changing anything more. That thread may then write the
 * report, and must end the process. False if no job was under way. */
bool pt_batch_abandon(struct pt_batch *batch, const struct pt_error *cause);

/* How many of this shard's jobs have this outcome. */
size_t pt_batch_count(const struct pt_batch *batch, enum pt_outcome outcome);

/* These two do nothing unless the request names their file. */

/* And its page. `failure` is NULL, or what ended the batch. */
bool pt_batch_write_report(struct pt_batch *batch, const struct pt_error *failure,
                           struct pt_error *err);

/* After a run that succeeded. It also brings the target's time up to that of its inputs, or Make
 * would ask for a job whose input was only touched again and again. */
bool pt_batch_write_depfile(struct pt_batch *batch, struct pt_error *err);

#endif
