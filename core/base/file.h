/* Reading whole files, making folders, and taking paths apart. */
#ifndef PT_BASE_FILE_H
#define PT_BASE_FILE_H

#include "base/memory.h"

#include <stdint.h>

/* A file's content, followed by a NUL that `size` does not count. */
struct pt_file {
    const char *path;
    const char *data;
    size_t size;
};

/* The number of up to 4 bytes at an offset, lowest byte first; 0 beyond the end. */
uint32_t pt_file_number(const struct pt_file *file, size_t offset, size_t bytes);

/* Whether these characters stand at an offset. */
bool pt_file_has(const struct pt_file *file, size_t offset, const char *text);

/* A pipe cannot be measured before it is read, so it has a lower limit than files may. */
#define PT_MAX_PIPE_BYTES ((size_t)128 << 20)

/* Reads a file or pipe of at most `limit` bytes. A failure is PT_BAD_INPUT without a place, so that
 * the caller can point at whatever named the file. */
bool pt_file_read(struct pt_arena *arena, const char *path, size_t limit, struct pt_file *file,
                  struct pt_error *err);

/* Makes every missing folder that leads to `path`. */
bool pt_make_parents(const char *path, struct pt_error *err);

/* The part after the last slash. */
const char *pt_path_name(const char *path);

/* The last dot of the name and what follows it; the empty end of `path` if there is none. */
const char *pt_path_extension(const char *path);

/* `extension` includes its dot. Letter case is ignored. */
bool pt_path_has_extension(const char *path, const char *extension);

/* The name without its extension. */
char *pt_path_stem(struct pt_arena *arena, const char *path, struct pt_error *err);

/* `path` with `suffix` in place of its extension. */
char *pt_path_with_suffix(struct pt_arena *arena, const char *path, const char *suffix,
                          struct pt_error *err);

/* Whether `path` is relative and has no ".." in it. */
bool pt_path_stays_inside(const char *path);

/* Makes backslashes part folders, as on Windows, unless a file really has them in its name. */
void pt_path_mend_slashes(char *path);

/* With a leading "~/" as the home folder, which a shell leaves alone after an "=". */
const char *pt_path_from_home(struct pt_arena *arena, const char *path, struct pt_error *err);

/* `path` as the file `neighbour` means it: relative to that file's folder, unless absolute. */
char *pt_path_beside(struct pt_arena *arena, const char *neighbour, const char *path,
                     struct pt_error *err);

enum { PT_LONGEST_PLAIN_NAME = 64 };

/* The start of a user's text, as part of a file's name: all but letters, digits and dashes become
 * underscores. */
char *pt_plain_name(struct pt_arena *arena, const char *text, size_t length, struct pt_error *err);

#endif
