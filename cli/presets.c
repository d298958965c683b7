#include "commands.h"
#include "preset/builtin.h"

#include <stdio.h>

bool command_presets(struct pt_arena *arena, const struct options *options, struct pt_error *err)
{
    if (options->word_count) {
        const struct pt_file *file = pt_builtin_find(options->words[0], err);
        if (file)
            fputs(file->data, stdout);
        return file != NULL;
    }
    for (struct pt_builtin builtin = {0}; pt_builtin_next(&builtin);) {
        const struct pt_json *preset = pt_json_parse(arena, builtin.file, err);
        if (!preset)
            return false;
        const struct pt_json *description = pt_json_member(preset, "description");
        printf("%-20s %s\n", builtin.name, description ? description->text : "");
    }
    return true;
}
