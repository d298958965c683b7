/* The files that a path with {frame} stands for. */
#ifndef PT_FORMATS_NUMBERED_FILES_H
#define PT_FORMATS_NUMBERED_FILES_H

#include "base/memory.h"

struct pt_numbered_file {
    int number, digits;
    const char *path;
};

/* In the order of their numbers, which may have any count of digits and a minus sign. There is at
 * least one. A refusal has no place. */
bool pt_numbered_files_find(struct pt_arena *arena, const char *pattern,
                            struct pt_numbered_file **files, int *count, struct pt_error *err);

char *pt_numbered_path(struct pt_arena *arena, const char *pattern, int number, int digits,
                       struct pt_error *err);

#endif
