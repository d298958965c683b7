/* Changes a text at its tokens, from front to back. No line is added, so that errors keep their
 * places. */
#ifndef PT_GLSL_REWRITE_H
#define PT_GLSL_REWRITE_H

#include "base/memory.h"

/* A failed allocation is noted, and checked once at the end. */
struct pt_rewrite {
    struct pt_arena *arena;
    struct pt_error *err;
    const char *rest; /* of the old text */
    char *text;
    size_t length;
    bool failed;
};

/* Keeps the old text up to `at`, and puts more in there. */
void pt_rewrite_insert(struct pt_rewrite *rewrite, const char *at, const char *format, ...)
    PT_PRINTF(3, 4);

/* The new text, or NULL. */
const char *pt_rewrite_end(struct pt_rewrite *rewrite);

#endif
