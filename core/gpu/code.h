/* GLSL that the user wrote, with enough about its origin to point at a line of it. */
#ifndef PT_GPU_CODE_H
#define PT_GPU_CODE_H

#include "base/error.h"

struct pt_code {
    const char *text;
    const char *prelude; /* declarations of ours that go just before it, or NULL */
    const char *file;    /* the file that holds just this text; else, for text in a preset: */
    const struct pt_place *places; /* where its lines stand; later ones share the last place */
    int place_count;
};

/* Where a line of the text stands, counting from 1. */
static inline struct pt_place pt_code_place(const struct pt_code *code, int line)
{
    if (!code->place_count)
        return pt_at(code->file, line, 0);
    return code->places[line < 1 ? 0 : (line < code->place_count ? line : code->place_count) - 1];
}

#endif
