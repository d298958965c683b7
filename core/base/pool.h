/* Worker threads behind a bounded queue. */
#ifndef PT_BASE_POOL_H
#define PT_BASE_POOL_H

#include "base/memory.h"

struct pt_pool;

/* The processors that this process may use. */
int pt_processor_count(void);

/* When freed, the pool finishes what is queued and joins its threads. */
struct pt_pool *pt_pool_create(struct pt_arena *arena, int threads, struct pt_error *err);

int pt_pool_threads(const struct pt_pool *pool);

/* The caller's own memory, which must last until pt_pool_wait returns for it. */
struct pt_task {
    bool (*run)(void *context, struct pt_error *err);
    void *context;
    /* The rest is the pool's. */
    bool pending, failed;
    struct pt_error error;
};

/* Queues a task, and blocks while the queue is full. Tasks start in the order given. */
void pt_pool_submit(struct pt_pool *pool, struct pt_task *task);

/* Waits for a task and gives its result, once. A task that was never submitted is a success. */
bool pt_pool_wait(struct pt_pool *pool, struct pt_task *task, struct pt_error *err);

/* Calls `run(context, i, err)` for each i below `count`, on the calling thread and on whichever
 * workers are free, so a task may use it too. Of several errors, that of the lowest i is given.
 * A NULL pool runs them all on the calling thread. */
bool pt_pool_for(struct pt_pool *pool, size_t count,
                 bool (*run)(void *context, size_t index, struct pt_error *err), void *context,
                 struct pt_error *err);

#endif
