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

/* Sorts by bytes, and so alike in every locale, and drops repeats. */
void pt_texts_sort(struct pt_texts *list);

#endif
