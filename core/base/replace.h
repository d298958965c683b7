/* Writing files so that other processes, and a death at any moment, do no harm. */
#ifndef PT_BASE_REPLACE_H
#define PT_BASE_REPLACE_H

#include "base/file.h"

#include <stdio.h>

/* Always false: PT_FAILED, with the reason that errno gives. */
bool pt_unwritable(const char *path, struct pt_error *err);

/* Writes all the bytes, or else leaves the reason in errno. */
bool pt_write_all(int descriptor, const void *bytes, size_t size);

/* Opens a file for writing, making it and its folders if need be, and waits for its lock, which
 * lasts until the descriptor is closed. Whoever holds the lock may remove or rename the file.
 * -1 on failure. */
int pt_open_locked(const char *path, struct pt_error *err);

/* Gives a file this content at one stroke. The temporary file has a fixed name, so the next call
 * clears what a killed one left. A device, pipe or symbolic link is written through instead. */
bool pt_file_replace(const char *path, const void *bytes, size_t size, struct pt_error *err);

/* The caller checks the stream for errors. */
typedef bool pt_printer(FILE *stream, const void *context, struct pt_error *err);

/* The file has no path. */
bool pt_print_to_memory(struct pt_arena *arena, pt_printer *print, const void *context,
                        struct pt_file *file, struct pt_error *err);

/* By pt_file_replace. */
bool pt_print_to_file(const char *path, pt_printer *print, const void *context,
                      struct pt_error *err);

#endif
