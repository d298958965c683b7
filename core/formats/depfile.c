#include "formats/depfile.h"

#include <string.h>

static bool write_path(FILE *stream, const char *path, struct pt_error *err)
{
    size_t length = strlen(path);
    if (strpbrk(path, "\t\r\n") || (length && path[length - 1] == '\\'))
        return pt_fail(err, PT_BAD_INPUT,
                       "a depfile cannot name \"%s\", which has a tab, a line end or a final "
                       "backslash; rename it",
                       path);
    for (; *path; path++) {
        /* A backslash stands for itself, except in a run that leads up to what needs one. Make
         * looks for a semicolon twice, and would run what follows it as a command. */
        char escaped = path[strspn(path, "\\")];
        if (escaped == ';')
            fputs("\\\\\\", stream);
        else if (escaped == ' ' || escaped == '|' || strchr("#:", *path))
            putc('\\', stream);
        if (*path == '$')
            putc('$', stream);
        putc(*path, stream);
    }
    return true;
}

/* Make takes a rule whose first prerequisite has an = for an assignment, and no escape helps. */
static const char *choose_first(const struct pt_texts *prerequisites)
{
    for (size_t i = 0; i < prerequisites->count; i++)
        if (!strchr(prerequisites->items[i], '='))
            return prerequisites->items[i];
    return "/dev/null";
}

static bool write_prerequisite(FILE *stream, const char *path, struct pt_error *err)
{
    fputs(" \\\n  ", stream);
    return write_path(stream, path, err);
}

bool pt_depfile_write(FILE *stream, const char *target, const struct pt_texts *prerequisites,
                      struct pt_error *err)
{
    bool ok = write_path(stream, target, err);
    putc(':', stream);
    const char *first = choose_first(prerequisites);
    ok = ok && (!prerequisites->count || write_prerequisite(stream, first, err));
    for (size_t i = 0; ok && i < prerequisites->count; i++)
        if (prerequisites->items[i] != first)
            ok = write_prerequisite(stream, prerequisites->items[i], err);
    putc('\n', stream);
    return ok;
}

bool pt_depfile_suits_ninja(const char *path)
{
    return !strpbrk(path, "\"&'*;<>?^`|");
}
