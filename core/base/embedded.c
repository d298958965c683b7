#include "base/embedded.h"

#include <string.h>

const struct pt_file *pt_embedded(const char *folder, const char *name)
{
    size_t length = strlen(folder);
    for (const struct pt_file *file = pt_embedded_files; file->path; file++)
        if (!strncmp(file->path, folder, length) && !strcmp(file->path + length, name))
            return file;
    return NULL;
}

const char *pt_builtin_name(const char *path)
{
    static const char prefix[] = "builtin:";
    return strncmp(path, prefix, sizeof prefix - 1) ? NULL : path + sizeof prefix - 1;
}
