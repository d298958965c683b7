/* Files are written under temporary names, and take their own only when the whole job is done. */
#ifndef PT_BAKE_STAGE_H
#define PT_BAKE_STAGE_H

#include "base/memory.h"
#include "base/sha256.h"

#include <stdio.h>

struct pt_stage;

/* A file being written. The stream can seek. */
struct pt_staged {
    FILE *stream;
    const char *path;        /* under the stage's folder */
    struct pt_digest digest; /* once it is closed */
    bool implied;            /* the preset did not name it */
    bool copy;               /* of one of an asset's own textures */
    const struct pt_staged *next;
};

/* Makes the folder, and fails if it cannot be written. When freed, the stage removes whatever was
 * not committed; after a kill, pt_journal_sweep does. */
struct pt_stage *pt_stage_create(struct pt_arena *arena, const char *folder, struct pt_error *err);

/* Any thread may open and close files. */
struct pt_staged *pt_stage_open(struct pt_stage *stage, const char *path, struct pt_error *err);

/* `written` is the result of writing the content. When the stream itself failed, as on a full disk,
 * the error says so in place of the writer's. */
bool pt_stage_close(struct pt_staged *file, bool written, struct pt_error *err);

/* Has the commit remove this file, which is under the stage's folder. */
bool pt_stage_retire(struct pt_stage *stage, const char *path, struct pt_error *err);

/* Gives the files their names, in the order in which they were opened. It changes nothing if a
 * folder has one of those names. */
bool pt_stage_commit(struct pt_stage *stage, struct pt_error *err);

/* The first of the files that have been opened; NULL if there is none. */
const struct pt_staged *pt_stage_files(const struct pt_stage *stage);

/* Removes what was not committed while other threads may still be writing, and blocks those for
 * good. It is for a process that is about to exit. */
void pt_stage_abandon(struct pt_stage *stage);

#endif
