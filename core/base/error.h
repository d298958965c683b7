/* Errors are values. A function that can fail takes `struct pt_error *err` last, returns false or
 * NULL, and leaves in it what went wrong, where, and how to mend it. */
#ifndef PT_BASE_ERROR_H
#define PT_BASE_ERROR_H

#include <stdbool.h>

#define PT_PRINTF(format_at, arguments_at) __attribute__((format(printf, format_at, arguments_at)))

/* The values are the program's exit statuses. */
enum pt_status {
    PT_OK = 0,
    PT_FAILED = 1,    /* the bake failed: disk, memory, driver */
    PT_BAD_INPUT = 2, /* bad usage, preset or input file */
    PT_NO_DEVICE = 3,
};

/* Lines and columns count from 1; 0 means unknown, as does a NULL file. */
struct pt_place {
    const char *file;
    int line, column;
};

/* Holds copies of its texts, so it outlives whatever failed. */
struct pt_error {
    enum pt_status status;
    char file[1024];
    int line, column;
    char message[1024];
};

void pt_error_set(struct pt_error *err, enum pt_status status, struct pt_place place,
                  const char *format, ...) PT_PRINTF(4, 5);

/* Gives an error that has no place yet this one. */
void pt_error_place(struct pt_error *err, struct pt_place place);

static inline bool pt_false(void)
{
    return false;
}

/* Each sets the error and is false, for `return pt_fail(...)`. They are macros so that static
 * analysis sees the result. */
#define pt_fail(err, status, ...) \
    (pt_error_set(err, status, (struct pt_place){0}, __VA_ARGS__), pt_false())
#define pt_refuse(err, place, ...) (pt_error_set(err, PT_BAD_INPUT, place, __VA_ARGS__), pt_false())
#define pt_locate(err, place) (pt_error_place(err, place), pt_false())

static inline struct pt_place pt_at(const char *file, int line, int column)
{
    return (struct pt_place){file, line, column};
}

#endif
