#include "crash.h"

#include "base/budget.h"
#include "base/memory.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char message[400];
static bool capped;

static void say_and_end(int number)
{
    static atomic_flag said = ATOMIC_FLAG_INIT;
    /* Several of the driver's threads may crash at once; the first ends the process. */
    while (atomic_flag_test_and_set(&said))
        pause();
    ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    if (capped)
        _exit(PT_FAILED);
    signal(number, SIG_DFL);
    raise(number);
}

void crash_explain(void)
{
    static const int fatal[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL};
    struct pt_budget cap = pt_budget_of_ulimit();
    capped = cap.source != NULL;
    if (capped)
        snprintf(message, sizeof message,
                 "proctex: error: the graphics driver or proctex crashed, most likely out of "
                 "memory: %s %s; "
                 "allow more, or use fewer threads with -j\n",
                 cap.source, pt_amount((double)cap.bytes).text);
    else
        snprintf(message, sizeof message,
                 "proctex: error: the graphics driver or proctex crashed; finished jobs are kept, "
                 "and another --device may work\n");
    for (size_t i = 0; i < PT_COUNT(fatal); i++) {
        struct sigaction before, ours = {.sa_handler = say_and_end};
        /* A sanitizer's own handler has more to say. */
        if (!sigaction(fatal[i], NULL, &before) && before.sa_handler == SIG_DFL)
            sigaction(fatal[i], &ours, NULL);
    }
}
