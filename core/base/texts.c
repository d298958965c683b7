#include "base/texts.h"

#include <stdlib.h>
#include <string.h>

bool pt_texts_add(struct pt_arena *arena, struct pt_texts *list, const char *text,
                  struct pt_error *err)
{
    const char *copy = pt_copy(arena, text, strlen(text) + 1, 1, err);
    if (!copy || !PT_RESERVE(arena, list->items, list->count + 1, err))
        return false;
    list->items[list->count++] = copy;
    return true;
}

static int by_bytes(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void pt_texts_sort(struct pt_texts *list)
{
    if (!list->count)
        return;
    qsort(list->items, list->count, sizeof *list->items, by_bytes);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++)
        if (strcmp(list->items[i], list->items[kept - 1]) != 0)
            list->items[kept++] = list->items[i];
    list->count = kept;
}
