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

struct pt_held_message {
    enum pt_level level;
    struct pt_place place;
    const char *text;
};

static void hold(void *context, enum pt_level level, struct pt_place place, const char *message)
{
    struct pt_held_messages *held = context;
    const char *text = pt_format(held->arena, &held->failure, "%s", message);
    if (text && PT_RESERVE(held->arena, held->items, held->count + 1, &held->failure))
        held->items[held->count++] = (struct pt_held_message){level, place, text};
}

void pt_messages_hold(struct pt_held_messages *held, struct pt_arena *arena)
{
    *held = (struct pt_held_messages){.monitor = {.context = held, .say = hold}, .arena = arena};
}

bool pt_messages_pass_on(const struct pt_held_messages *held, const struct pt_monitor *to,
                         struct pt_error *err)
{
    for (size_t i = 0; i < held->count; i++)
        pt_say(to, held->items[i].level, held->items[i].place, "%s", held->items[i].text);
    if (held->failure.status)
        *err = held->failure;
    return !held->failure.status;
}
