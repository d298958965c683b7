/* Writes many short records to a file, formatting blocks of them on a pool's threads while earlier
 * blocks are written. The bytes do not depend on the pool. */
#ifndef PT_FORMATS_LINE_WRITER_H
#define PT_FORMATS_LINE_WRITER_H

#include "base/pool.h"

#include <stdint.h>
#include <stdio.h>

/* The bytes that formatting one record may use. */
enum { PT_LINE_ROOM = 256 };

struct pt_lines {
    /* Formats the records from `first` up to `end`, and returns the end of their bytes. */
    char *(*format)(const void *context, uint32_t first, uint32_t end, char *out);
    const void *context;
    uint32_t first, count;
};

/* `pool` may be NULL. */
bool pt_write_lines(FILE *file, struct pt_pool *pool, struct pt_lines lines, struct pt_error *err);

/* fwrite with an error. It has no place, since only the caller knows the file's name. */
bool pt_write_block(FILE *file, const void *bytes, size_t size, struct pt_error *err);

/* Fails if an earlier write to the file did. */
bool pt_write_check(FILE *file, struct pt_error *err);

#endif
