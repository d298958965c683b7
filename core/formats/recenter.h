/* Assimp reads coordinates as floats, which far from the origin lose a mesh's shape. So it is given
 * a copy of such a file with an origin taken off them. These are the tools for making one. */
#ifndef PT_FORMATS_RECENTER_H
#define PT_FORMATS_RECENTER_H

#include "base/file.h"
#include "geometry/merge.h"

/* Of some coordinates. Start with pt_spread_empty. */
struct pt_spread {
    struct pt_extent extent;
    bool inexact; /* one of them is not a float */
};

struct pt_spread pt_spread_empty(void);
void pt_spread_add(struct pt_spread *spread, int axis, double value);

/* Whether floats would cost them more than a few bits. */
bool pt_spread_is_far(const struct pt_spread *spread);

/* A copy of a file, with some of its bytes replaced. Start with `{.arena = arena, .file = file}`.
 */
struct pt_splice {
    struct pt_arena *arena;
    const struct pt_file *file;
    char *copy;
    size_t size, copied; /* of the copy, and of the file */
};

/* Replaces the bytes from `at` up to `end`, which lie after all those replaced so far. */
bool pt_splice_put(struct pt_splice *splice, const char *at, const char *end, const void *bytes,
                   size_t size, struct pt_error *err);

/* Likewise, with a number as text. */
bool pt_splice_number(struct pt_splice *splice, const char *at, const char *end, double number,
                      struct pt_error *err);

/* `result` may be the splice's own file. */
bool pt_splice_end(struct pt_splice *splice, struct pt_file *result, struct pt_error *err);

/* Replaces a text STL by a copy around `origin`, if it is far; else that is zero. */
bool pt_stl_recenter(struct pt_arena *arena, struct pt_file *file, double origin[3],
                     struct pt_error *err);

#endif
