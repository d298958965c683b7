/* Finding files by pattern. */
#ifndef PT_BASE_GLOB_H
#define PT_BASE_GLOB_H

#include "base/texts.h"

/* Adds the files, not folders, that match, and sorts the list. *, ? and [ ] work as in the shell.
 * A part that is ** stands for any number of folders, other than hidden ones and symbolic links.
 * A pattern that is the very name of a file matches that file alone. The letter case of an
 * extension does not count. */
bool pt_glob(struct pt_arena *arena, const char *pattern, struct pt_texts *paths,
             struct pt_error *err);

/* Likewise under a folder, whose name is no pattern. It is empty, or ends in a slash. */
bool pt_glob_in(struct pt_arena *arena, const char *folder, const char *pattern,
                struct pt_texts *paths, struct pt_error *err);

#endif
