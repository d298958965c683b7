/* Output paths and their tokens. */
#ifndef PT_BAKE_PATH_H
#define PT_BAKE_PATH_H

#include "base/memory.h"

enum { PT_ANY_UDIM = -1 }; /* gives "<UDIM>", by which importers find every tile */

/* A job holds every path that it claims, and may claim a million. */
enum { PT_MAX_PATTERN_BYTES = 512, PT_MAX_PATH_BYTES = 1024 };

/* Checks an output's path and gives its pattern: relative, with "/" between folders, without "."
 * or "..", and with its tokens in lower case. An error has no place. */
char *pt_pattern_parse(struct pt_arena *arena, const char *path, struct pt_error *err);

/* `token` includes its braces. */
bool pt_pattern_has(const char *pattern, const char *token);

struct pt_tokens {
    const char *name;
    int frame, udim;
    const char *folder; /* goes in front; NULL, empty, or ended by a slash */
};

/* A name may make the path too long, or leave a folder nameless. An error has no place. */
char *pt_pattern_expand(struct pt_arena *arena, const char *pattern, struct pt_tokens tokens,
                        struct pt_error *err);

/* With the name of an atlas, unless that is NULL: in place of {atlas}, or else after the stem. If
 * the atlas is `tiled`, a pattern with {atlas} gets a {udim} too. */
const char *pt_pattern_for_atlas(struct pt_arena *arena, const char *pattern, const char *atlas,
                                 bool tiled, struct pt_error *err);

#endif
