#include "base/monitor.h"

#include <stdarg.h>
#include <stdio.h>
#include <time.h>

void pt_say(const struct pt_monitor *monitor, enum pt_level level, struct pt_place place,
            const char *format, ...)
{
    if (!monitor || !monitor->say)
        return;
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    monitor->say(monitor->context, level, place, message);
}

bool pt_progress(const struct pt_monitor *monitor, const char *task, double share,
                 struct pt_error *err)
{
    return !monitor || !monitor->progress || monitor->progress(monitor->context, task, share, err);
}

double pt_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
