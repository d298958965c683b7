#include "formats/numbered_files.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char TOKEN[] = "{frame}";

char *pt_numbered_path(struct pt_arena *arena, const char *pattern, int number, int digits,
                       struct pt_error *err)
{
    const char *token = strstr(pattern, TOKEN);
    return pt_format(arena, err, "%.*s%0*d%s", (int)(token - pattern), pattern, digits, number,
                     token + strlen(TOKEN));
}

static bool matches(const char *pattern, const char *name, struct pt_numbered_file *file)
{
    enum { MOST_DIGITS = 9 };
    const size_t before = strstr(pattern, TOKEN) - pattern;
    if (strncmp(name, pattern, before) != 0)
        return false;
    const size_t sign = name[before] == '-', digits = strspn(name + before + sign, "0123456789");
    file->digits = (int)(sign + digits);
    file->number = (int)strtol(name + before, NULL, 10);
    return digits && digits <= MOST_DIGITS &&
           !strcasecmp(name + before + file->digits, pattern + before + strlen(TOKEN));
}

static int by_number(const void *first, const void *second)
{
    const struct pt_numbered_file *a = first, *b = second;
    return a->number != b->number ? a->number - b->number : strcmp(a->path, b->path);
}

static bool list(struct pt_arena *arena, const char *pattern, struct pt_numbered_file **files,
                 int *count, struct pt_error *err)
{
    const char *folder_path = pt_path_beside(arena, pattern, ".", err);
    if (!folder_path)
        return false;
    DIR *folder = opendir(folder_path);
    if (!folder)
        return pt_fail(err, PT_BAD_INPUT, "cannot read the folder of \"%s\": %s", pattern,
                       strerror(errno));
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(folder));) {
        struct pt_numbered_file file;
        if (!matches(pt_path_name(pattern), entry->d_name, &file))
            continue;
        ok = (file.path = pt_path_beside(arena, pattern, entry->d_name, err)) &&
             PT_RESERVE(arena, *files, *count + 1, err);
        if (ok)
            (*files)[(*count)++] = file;
    }
    closedir(folder);
    return ok;
}

bool pt_numbered_files_find(struct pt_arena *arena, const char *pattern,
                            struct pt_numbered_file **files, int *count, struct pt_error *err)
{
    const char *token = strstr(pattern, TOKEN);
    *files = NULL;
    *count = 0;
    if (token < pt_path_name(pattern) || strstr(token + 1, TOKEN))
        return pt_fail(err, PT_BAD_INPUT,
                       "{frame} must stand once, in the name of the file and not of a folder");
    if (!list(arena, pattern, files, count, err))
        return false;
    if (!*files)
        return pt_fail(err, PT_BAD_INPUT,
                       "no file matches \"%s\", where {frame} stands for any number", pattern);
    qsort(*files, *count, sizeof **files, by_number);
    for (const struct pt_numbered_file *file = *files + 1; file < *files + *count; file++)
        if (file->number == file[-1].number)
            return pt_fail(err, PT_BAD_INPUT, "\"%s\" and \"%s\" are both frame %d; move one away",
                           file[-1].path, file->path, file->number);
    return true;
}
