#include "preset/builtin.h"

#include "base/embedded.h"
#include "base/suggest.h"

#include <stdio.h>
#include <string.h>

static bool is_preset(const char *path)
{
    static const char folder[] = "presets/";
    return !strncmp(path, folder, sizeof folder - 1) && !strchr(path + sizeof folder - 1, '/');
}

bool pt_builtin_next(struct pt_builtin *builtin)
{
    const struct pt_file *file = builtin->file ? builtin->file + 1 : pt_embedded_files;
    while (file->path && !is_preset(file->path))
        file++;
    if (!file->path)
        return false;
    const char *name = pt_path_name(file->path);
    snprintf(builtin->name, sizeof builtin->name, "%.*s", (int)(pt_path_extension(name) - name),
             name);
    builtin->file = file;
    return true;
}

const struct pt_file *pt_builtin_find(const char *name, struct pt_error *err)
{
    struct pt_suggestion suggestion = {.wrong = name};
    struct pt_builtin builtin = {0};
    while (pt_builtin_next(&builtin)) {
        if (!strcmp(builtin.name, name))
            return builtin.file;
        pt_suggestion_offer(&suggestion, builtin.name);
    }
    pt_fail(err, PT_BAD_INPUT, "there is no built-in preset \"%s\"%s", name,
            pt_suggestion_advice(&suggestion));
    return NULL;
}
