/* Files are written under temporary names, and take their own only when the whole job is done. */
#ifndef PT_BAKE_STAGE_H
#define PT_BAKE_STAGE_H

#include "base/memory.h"

#include <stdio.h>

struct pt_stage;

/* A file being written. The stream can seek. */
struct pt_staged {
    FILE *stream;
    const char *path; /* under the stage's folder */
};

/* When freed, the stage removes whatever was not committed. */
struct pt_stage *pt_stage_create(struct pt_arena *arena, const char *folder, struct pt_error *err);

/* Any thread may open and close files. */
struct pt_staged *pt_stage_open(struct pt_stage *stage, const char *path, struct pt_error *err);

/* `written` is the result of writing the content. When the stream itself failed, as on a full disk,
 * the error says so in place of the writer's. */
bool pt_stage_close(struct pt_staged *file, bool written, struct pt_error *err);

bool pt_stage_commit(struct pt_stage *stage, struct pt_error *err);

/* How many files have been opened. */
size_t pt_stage_count(const struct pt_stage *stage);

#endif
