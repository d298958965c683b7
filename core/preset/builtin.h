/* The presets that the program carries. */
#ifndef PT_PRESET_BUILTIN_H
#define PT_PRESET_BUILTIN_H

#include "base/file.h"

struct pt_builtin {
    char name[64];
    const struct pt_file *file;
};

/* Steps through them by name, from a zeroed struct; false after the last. */
bool pt_builtin_next(struct pt_builtin *builtin);

/* The error suggests the nearest name. */
const struct pt_file *pt_builtin_find(const char *name, struct pt_error *err);

#endif
