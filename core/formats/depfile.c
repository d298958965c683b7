#include "formats/depfile.h"

#include <string.h>

static bool write_path(FILE *stream, const char *path, struct pt_error *err)
{
    if (strpbrk(path, "\t\r\n"))
        return pt_fail(err, PT_BAD_INPUT,
                       "a depfile cannot name \"%s\", which has a tab or a line end; rename it",
                       path);
    for (; *path; path++) {
        /* A backslash stands for itself, except in a run that leads up to a space. */
        bool before_space = *path == '\\' && path[strspn(path, "\\")] == ' ';
        if (before_space || strchr(" #:", *path))
            putc('\\', stream);
        if (*path == '$')
            putc('$', stream);
        putc(*path, stream);
    }
    return true;
}

bool pt_depfile_write(FILE *stream, const char *target, const struct pt_texts *prerequisites,
                      struct pt_error *err)
{
    bool ok = write_path(stream, target, err);
    putc(':', stream);
    for (size_t i = 0; ok && i < prerequisites->count; i++) {
        fputs(" \\\n  ", stream);
        ok = write_path(stream, prerequisites->items[i], err);
    }
    putc('\n', stream);
    return ok;
}
