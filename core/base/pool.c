#include "base/pool.h"

#include "base/limits.h"
#include "base/vector.h"

#include <pthread.h>
#include <sched.h>
#include <stdint.h>
#include <string.h>

enum { QUEUE_LENGTH = 64 };

/* One call of pt_pool_for. */
struct loop {
    bool (*run)(void *context, size_t index, struct pt_error *err);
    void *context;
    size_t count, next, failed_at;
    int helpers;
    struct pt_error *error;
    struct loop *outer;
};

struct pt_pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct pt_task *queue[QUEUE_LENGTH];
    size_t taken, given;
    struct loop *loops;
    bool closing;
    int thread_count;
    pthread_t threads[PT_MAX_THREADS];
};

int pt_processor_count(void)
{
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed))
        return 1;
    return PT_MIN(CPU_COUNT(&allowed), PT_MAX_THREADS);
}

/* This and the two functions below are entered and left with the lock held. */
static void run_loop(struct pt_pool *pool, struct loop *loop)
{
    while (loop->next < loop->count) {
        size_t index = loop->next++;
        struct pt_error error;
        pthread_mutex_unlock(&pool->lock);
        bool ok = loop->run(loop->context, index, &error);
        pthread_mutex_lock(&pool->lock);
        if (!ok && index < loop->failed_at) {
            loop->failed_at = index;
            loop->next = loop->count;
            *loop->error = error;
        }
    }
}

static bool help_a_loop(struct pt_pool *pool)
{
    for (struct loop *loop = pool->loops; loop; loop = loop->outer) {
        /* The caller works too, so one worker stays out and the thread count holds. */
        if (loop->next == loop->count || loop->helpers + 1 >= pool->thread_count)
            continue;
        loop->helpers++;
        run_loop(pool, loop);
        loop->helpers--;
        return true;
    }
    return false;
}

static bool run_a_task(struct pt_pool *pool)
{
    if (pool->taken == pool->given)
        return false;
    struct pt_task *task = pool->queue[pool->taken++ % QUEUE_LENGTH];
    pthread_mutex_unlock(&pool->lock);
    bool ok = task->run(task->context, &task->error);
    pthread_mutex_lock(&pool->lock);
    task->failed = !ok;
    task->pending = false;
    return true;
}

static void *work(void *argument)
{
    struct pt_pool *pool = argument;
    pthread_mutex_lock(&pool->lock);
    for (;;) {
        if (help_a_loop(pool) || run_a_task(pool))
            pthread_cond_broadcast(&pool->changed);
        else if (pool->closing)
            break;
        else
            pthread_cond_wait(&pool->changed, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void release_pool(void *memory)
{
    struct pt_pool *pool = memory;
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->lock);
}

struct pt_pool *pt_pool_create(struct pt_arena *arena, int threads, struct pt_error *err)
{
    struct pt_pool *pool = PT_NEW(arena, struct pt_pool, 1, err);
    if (!pool)
        return NULL;
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    pt_on_free(pool, release_pool);
    int failure = 0;
    pthread_mutex_lock(&pool->lock);
    while (!failure && pool->thread_count < PT_CLAMP(threads, 1, PT_MAX_THREADS)) {
        failure = pthread_create(&pool->threads[pool->thread_count], NULL, work, pool);
        pool->thread_count += !failure;
    }
    pthread_mutex_unlock(&pool->lock);
    if (!failure)
        return pool;
    pt_free(pool);
    pt_fail(err, PT_FAILED,
            "cannot start %d threads: %s; allow more memory or processes, or ask for fewer with -j",
            threads, strerror(failure));
    return NULL;
}

int pt_pool_threads(const struct pt_pool *pool)
{
    return pool ? pool->thread_count : 1;
}

void pt_pool_submit(struct pt_pool *pool, struct pt_task *task)
{
    pthread_mutex_lock(&pool->lock);
    while (pool->given - pool->taken == QUEUE_LENGTH)
        pthread_cond_wait(&pool->changed, &pool->lock);
    task->pending = true;
    pool->queue[pool->given++ % QUEUE_LENGTH] = task;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

bool pt_pool_wait(struct pt_pool *pool, struct pt_task *task, struct pt_error *err)
{
    pthread_mutex_lock(&pool->lock);
    while (task->pending)
        pthread_cond_wait(&pool->changed, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    if (!task->failed)
        return true;
    task->failed = false;
    *err = task->error;
    return false;
}

bool pt_pool_for(struct pt_pool *pool, size_t count,
                 bool (*run)(void *context, size_t index, struct pt_error *err), void *context,
                 struct pt_error *err)
{
    if (!pool || count < 2) {
        for (size_t i = 0; i < count; i++)
            if (!run(context, i, err))
                return false;
        return true;
    }
    pthread_mutex_lock(&pool->lock);
    struct loop loop = {run, context, count, 0, SIZE_MAX, 0, err, pool->loops};
    pool->loops = &loop;
    pthread_cond_broadcast(&pool->changed);
    run_loop(pool, &loop);
    while (loop.helpers)
        pthread_cond_wait(&pool->changed, &pool->lock);
    struct loop **link = &pool->loops;
    while (*link != &loop)
        link = &(*link)->outer;
    *link = loop.outer;
    pthread_mutex_unlock(&pool->lock);
    return loop.failed_at == SIZE_MAX;
}
