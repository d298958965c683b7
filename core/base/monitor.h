/* How the core, which never prints, tells its caller of warnings and progress. */
#ifndef PT_BASE_MONITOR_H
#define PT_BASE_MONITOR_H

#include "base/memory.h"

enum pt_level {
    PT_DETAIL,  /* shown with -v */
    PT_NOTE,    /* something was decided for the user */
    PT_WARNING, /* the result may not be what the user wants */
};

/* What one object gets of a bake's atlases. */
struct pt_object_usage {
    const char *node, *object; /* their names */
    double texel_size;         /* the root of its area over its texels, in the mesh's units */
    double texels, share;      /* that it covers; and that over those of all the atlases */
};

/* The monitor and each of its functions may be NULL. */
struct pt_monitor {
    void *context;
    void (*say)(void *context, enum pt_level level, struct pt_place place, const char *message);
    /* `share` of `task` is done, from 0 to 1. False, with an error, stops the work. */
    bool (*progress)(void *context, const char *task, double share, struct pt_error *err);
    bool (*usage)(void *context, const struct pt_object_usage *usage, struct pt_error *err);
};

void pt_say(const struct pt_monitor *monitor, enum pt_level level, struct pt_place place,
            const char *format, ...) PT_PRINTF(4, 5);

/* A monitor that keeps what it hears, so that work which runs beside other work is told of in a
 * fixed order. */
struct pt_held_messages {
    struct pt_monitor monitor;
    struct pt_arena *arena;
    struct pt_held_message *items;
    size_t count;
    struct pt_error failure; /* to keep one */
};

/* The struct may not be moved afterwards. */
void pt_messages_hold(struct pt_held_messages *held, struct pt_arena *arena);
bool pt_messages_pass_on(const struct pt_held_messages *held, const struct pt_monitor *to,
                         struct pt_error *err);

/* Long work calls this a few times a second, and fails when it does. */
bool pt_progress(const struct pt_monitor *monitor, const char *task, double share,
                 struct pt_error *err);

/* Seconds on a clock that only runs forward. */
double pt_seconds(void);

#endif
