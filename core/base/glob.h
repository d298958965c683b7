/* Lists of paths, and finding files by pattern. */
#ifndef PT_BASE_GLOB_H
#define PT_BASE_GLOB_H

#include "base/memory.h"

/* A zeroed list is empty. */
struct pt_texts {
    const char **items;
    size_t count;
};

/* Appends a copy. */
bool pt_texts_add(struct pt_arena *arena, struct pt_texts *list, const char *text,
                  struct pt_error *err);

/* Sorts by bytes, and so alike in every locale, and drops repeats. */
void pt_texts_sort(struct pt_texts *list);

/* Adds the files, not folders, that match, and sorts the list. *, ? and [ ] work as in the shell.
 * A part that is ** stands for any number of folders, other than hidden ones and symbolic links.
 * A pattern that is the very name of a file matches that file alone. */
bool pt_glob(struct pt_arena *arena, const char *pattern, struct pt_texts *paths,
             struct pt_error *err);

#endif
