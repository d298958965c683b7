/* The values of one --each. */
#ifndef PT_BATCH_AXIS_H
#define PT_BATCH_AXIS_H

#include "base/texts.h"

enum { PT_MAX_ITEMS = 1000000 }; /* in a batch */

#define PT_MAX_LIST_BYTES ((size_t)128 << 20)

/* `values`, or if it has none, the whole numbers from `first`. */
struct pt_axis {
    struct pt_texts values;
    long long first;
    size_t count;
    const char *list; /* the file, if they came from one */
    size_t fixed;     /* the bytes of each value's folder that --keep-folders leaves out */
};

/* `text` is GLOB, A..B, @LIST, or if it matches no file, values with commas between them. A list
 * has a value on each line that is not blank. A line that is the very name of a file stands as it
 * is; any other is decoded as text, and loses the blanks and quotes around it. There is at least
 * one value. */
bool pt_axis_read(struct pt_arena *arena, const char *text, struct pt_axis *axis,
                  struct pt_error *err);

const char *pt_axis_value(struct pt_arena *arena, const struct pt_axis *axis, size_t index,
                          struct pt_error *err);

#endif
