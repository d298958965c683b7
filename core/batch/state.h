/* What the files of core/batch share. Private to it. */
#ifndef PT_BATCH_STATE_H
#define PT_BATCH_STATE_H

#include "base/table.h"
#include "batch/batch.h"
#include "batch/items.h"
#include "batch/ledger.h"
#include "batch/shard.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

/* In place of an item: the command line, which reads lists and writes these three. */
enum { PT_FOR_LIST = PT_MAX_ITEMS, PT_FOR_REPORT, PT_FOR_HTML, PT_FOR_DEPFILE };

struct pt_playback {
    int frames;
    double fps;
};

struct pt_batch {
    const struct pt_batch_request *request;
    struct pt_arena *arena;
    struct pt_items items;
    struct pt_weighed *jobs;       /* this shard's */
    struct pt_job_digests *marks;  /* one to an item; empty if it could not be planned */
    struct pt_playback *playbacks; /* likewise */
    size_t job_count;
    bool planned; /* the ledger has every input that a preset names */
    struct pt_pool *pool;
    struct pt_digest program, renderer;
    double began;
    struct timespec began_at; /* on the clock that files are stamped by */
    atomic_bool stopping;
    struct pt_job_run *_Atomic current; /* the job that is being waited for or baked */

    /* Guards the rest, and the arena while jobs run. A thread may take it again. */
    pthread_mutex_t lock;
    struct pt_ledger *ledger;
    /* The records in the output folder, and which lists each file; read when first needed. */
    struct pt_texts records;
    struct pt_table writers;
    bool has_references;       /* the ledger has what every job's meshes refer to */
    struct pt_result *results; /* one to a job; NULL unless a report, page or depfile needs them */
    struct pt_texts presets;   /* the files among them */
    size_t counts[PT_JOB_FAILED + 1];
    enum pt_status first_failure;
    struct pt_device device;  /* its name is empty unless a context was opened */
    const char *first_output; /* of the first job */
};

static inline bool pt_time_before(struct timespec a, struct timespec b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec < b.tv_sec : a.tv_nsec < b.tv_nsec;
}

/* An output's path from the working folder, as a makefile would spell it. */
const char *pt_batch_path(struct pt_arena *arena, const struct pt_batch *batch, const char *path,
                          struct pt_error *err);

/* Enters a file in the ledger, and refuses a clash. `path` is from the working folder. */
bool pt_batch_note(struct pt_batch *batch, size_t item, enum pt_access access, const char *path,
                   struct pt_error *err);

/* pt_batch_note, for a path under the output folder. */
bool pt_batch_note_output(struct pt_batch *batch, size_t item, const char *path,
                          struct pt_error *err);

/* pt_batch_note_output for each of the job's claims. */
bool pt_batch_note_claims(struct pt_batch *batch, size_t item, const struct pt_job *job,
                          struct pt_error *err);

/* Makes an error say which item it is about, if there could be any doubt. */
void pt_batch_blame(const struct pt_batch *batch, const char *name, struct pt_error *err);

#endif
