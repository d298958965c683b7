/* GLSL that the user wrote, with enough about its origin to point at a line of it. */
#ifndef PT_GPU_CODE_H
#define PT_GPU_CODE_H

#include "base/error.h"

/* A uniform whose name begins so is given no value, and OpenGL makes it zero. */
#define PT_ZERO_UNIFORM "proctex_zero_"

struct pt_code {
    const char *text;
    const char *prelude; /* declarations of ours that go just before it, or NULL */
    const char *file;    /* the file that holds just this text; else, for text in a preset: */
    const struct pt_place *places; /* where its lines stand; later ones share the last place */
    int place_count;
    const int *source_lines; /* if other files were put in: the number that each line has in a
                                preset's text, or 0 */
};

/* Where a line of the text stands, counting from 1. */
static inline struct pt_place pt_code_place(const struct pt_code *code, int line)
{
    if (!code->place_count)
        return pt_at(code->file, line, 0);
    if (line < 1 && code->file)
        return pt_at(code->file, 0, 0);
    return code->places[line < 1 ? 0 : (line < code->place_count ? line : code->place_count) - 1];
}

#endif
