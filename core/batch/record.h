/* What is remembered of a job that was baked. docs/pipelines.md gives the format. */
#ifndef PT_BATCH_RECORD_H
#define PT_BATCH_RECORD_H

#include "base/glob.h"
#include "base/monitor.h"
#include "base/sha256.h"

#include <stdio.h>
#include <string.h>

struct pt_content {
    const char *path;
    struct pt_digest digest;
    bool copy; /* an output that is one of an asset's own textures */
};

/* The digest of an input that the job wanted and did without, so that it is baked again if the file
 * turns up. No content has it. */
#define PT_MISSING_INPUT "0000000000000000000000000000000000000000000000000000000000000000"

static inline bool pt_content_is_missing(const struct pt_content *content)
{
    return !strcmp(content->digest.hex, PT_MISSING_INPUT);
}

struct pt_contents {
    struct pt_content *items;
    size_t count;
};

/* A zeroed record matches no job. */
struct pt_record {
    struct pt_digest recipe; /* of all that decides the outputs, but for the inputs' content */
    const char *preset;      /* as the user named it; NULL in format 1 */
    const char *device;
    bool software;
    struct pt_contents inputs;  /* as they were opened */
    struct pt_contents outputs; /* under the output folder, sorted by path */
    /* What bakes before this one wrote and it left lying, so that a later one may replace that. */
    struct pt_contents earlier;
    struct pt_texts warnings;
    struct pt_object_usage *objects;
    size_t object_count;
};

/* Appends a copy. */
bool pt_record_add_object(struct pt_arena *arena, struct pt_record *record,
                          const struct pt_object_usage *usage, struct pt_error *err);

/* Appends a copy. */
bool pt_contents_add(struct pt_arena *arena, struct pt_contents *list, struct pt_content content,
                     struct pt_error *err);

void pt_contents_sort(struct pt_contents *list);

/* In a sorted list; NULL if the path is not there. */
const struct pt_content *pt_contents_find(const struct pt_contents *list, const char *path);

/* A file that is missing, damaged or of another version gives a zeroed record. */
struct pt_record pt_record_read(struct pt_arena *arena, const char *path);

/* The caller checks the stream for errors. */
void pt_record_write(FILE *stream, const struct pt_record *record);

bool pt_record_copy(struct pt_arena *arena, const struct pt_record *record, struct pt_record *copy,
                    struct pt_error *err);

#endif
