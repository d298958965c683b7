/* A hash table from keys of any bytes to numbers. */
#ifndef PT_BASE_TABLE_H
#define PT_BASE_TABLE_H

#include "base/memory.h"

#include <stdint.h>

/* Start with `{.arena = arena}`. */
struct pt_table {
    struct pt_arena *arena;
    struct pt_table_entry **slots;
    size_t count, capacity;
};

/* The number that is kept for a key; that of a new key is -1. Its address lasts as long as the
 * arena. A struct that serves as a key must have no padding. */
int32_t *pt_table_at(struct pt_table *table, const void *key, size_t size, struct pt_error *err);

#endif
