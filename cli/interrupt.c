#include "interrupt.h"

#include "base/memory.h"
#include "base/monitor.h"

#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* The bake has this long to stop by itself. */
static const double GRACE_SECONDS = 1;

/* Tidying up can hang too, on a file server that is gone. */
enum { SECONDS_TO_TIDY = 20 };

static const struct {
    int number;
    const char *name;
} signals[] = {{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}};

static struct {
    atomic_int signal;
    atomic_bool over;
    double timeout, deadline;
    sem_t wake;
    pthread_t thread;
    void (*give_up)(void *context, const struct pt_error *cause);
    void *context;
} watch;

static void note_signal(int number)
{
    int before = errno;
    watch.signal = number;
    sem_post(&watch.wake);
    errno = before;
}

bool interrupt_may_go_on(struct pt_error *err)
{
    for (size_t i = 0; i < PT_COUNT(signals); i++)
        if (watch.signal == signals[i].number)
            return pt_fail(err, PT_FAILED, "stopped by %s; run it again to finish",
                           signals[i].name);
    return !(watch.timeout > 0 && pt_seconds() >= watch.deadline) ||
           pt_fail(err, PT_FAILED,
                   "timed out after %g s; allow more with --timeout, or run it again to bake the "
                   "jobs that are left",
                   watch.timeout);
}

/* `deadline` is on the clock of pt_seconds. False once it has passed. */
static bool wait_until(double deadline)
{
    struct timespec at = {(time_t)deadline, (long)((deadline - floor(deadline)) * 1e9)};
    return !sem_clockwait(&watch.wake, CLOCK_MONOTONIC, &at) || errno != ETIMEDOUT;
}

static void *keep_watch(void *unused)
{
    (void)unused;
    while (!watch.over && !watch.signal && wait_until(watch.deadline))
        continue;
    const double deadline = pt_seconds() + GRACE_SECONDS;
    while (!watch.over && wait_until(deadline))
        continue;
    if (watch.over)
        return NULL;
    struct pt_error cause;
    interrupt_may_go_on(&cause);
    alarm(SECONDS_TO_TIDY);
    watch.give_up(watch.context, &cause);
    interrupt_pass_on();
    _exit(PT_FAILED);
}

bool interrupt_watch(double timeout, void (*give_up)(void *context, const struct pt_error *cause),
                     void *context, struct pt_error *err)
{
    const double for_ever = 1e9;
    watch.timeout = timeout;
    watch.deadline = pt_seconds() + (timeout > 0 ? fmin(timeout, for_ever) : for_ever);
    watch.give_up = give_up;
    watch.context = context;
    sem_init(&watch.wake, 0, 0);
    int failure = pthread_create(&watch.thread, NULL, keep_watch, NULL);
    if (failure)
        return pt_fail(err, PT_FAILED, "cannot start a thread: %s", strerror(failure));
    for (size_t i = 0; i < PT_COUNT(signals); i++) {
        struct sigaction before, ours = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
        /* What nohup, or a shell for its background jobs, has us ignore stays ignored. */
        if (!sigaction(signals[i].number, NULL, &before) && before.sa_handler != SIG_IGN)
            sigaction(signals[i].number, &ours, NULL);
    }
    return true;
}

void interrupt_unwatch(void)
{
    watch.over = true;
    sem_post(&watch.wake);
    pthread_join(watch.thread, NULL);
}

void interrupt_pass_on(void)
{
    if (!watch.signal)
        return;
    signal(watch.signal, SIG_DFL);
    raise(watch.signal);
    _exit(128 + watch.signal); /* the first process of a container survives that */
}
