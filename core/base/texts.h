/* Lists of texts, such as paths. */
#ifndef PT_BASE_TEXTS_H
#define PT_BASE_TEXTS_H

#include "base/memory.h"

/* A zeroed list is empty. */
struct pt_texts {
    const char **items;
    size_t count;
};

/* Appends a copy. */
bool pt_texts_add(struct pt_arena *arena, struct pt_texts *list, const char *text,
                  struct pt_error *err);

/* Appends a copy, unless the list has that text already. */
bool pt_texts_add_once(struct pt_arena *arena, struct pt_texts *list, const char *text,
                       struct pt_error *err);

/* For a message: "a", "a and b", or "a, b and c". Past `most` items, the rest are counted. */
char *pt_texts_join(struct pt_arena *arena, const struct pt_texts *list, size_t most,
                    struct pt_error *err);

/* Sorts by bytes, and so alike in every locale, and drops repeats. */
void pt_texts_sort(struct pt_texts *list);

#endif
