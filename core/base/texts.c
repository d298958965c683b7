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

bool pt_texts_add_once(struct pt_arena *arena, struct pt_texts *list, const char *text,
                       struct pt_error *err)
{
    for (size_t i = 0; i < list->count; i++)
        if (!strcmp(list->items[i], text))
            return true;
    return pt_texts_add(arena, list, text, err);
}

char *pt_texts_join(struct pt_arena *arena, const struct pt_texts *list, size_t most,
                    struct pt_error *err)
{
    char *text = pt_format(arena, err, "%s", list->count ? list->items[0] : "");
    for (size_t i = 1; text && i < list->count && i <= most; i++) {
        char *before = text;
        text = i == most ? pt_format(arena, err, "%s and %zu more", before, list->count - most)
                         : pt_format(arena, err, "%s%s%s", before,
                                     i + 1 < list->count ? ", " : " and ", list->items[i]);
        pt_free(before);
    }
    return text;
}
