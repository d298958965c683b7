/* The files under shaders/, presets/ and page/, which the program carries inside it. */
#ifndef PT_BASE_EMBEDDED_H
#define PT_BASE_EMBEDDED_H

#include "base/file.h"

/* Sorted by path, such as "presets/fire.json", and ended by a NULL path. tools/embed writes it. */
extern const struct pt_file pt_embedded_files[];

/* The file `name` under `folder`, which ends in a slash or is empty; NULL if there is none. */
const struct pt_file *pt_embedded(const char *folder, const char *name);

/* The x of a path "builtin:x"; NULL for any other path. */
const char *pt_builtin_name(const char *path);

#endif
