#include "base/table.h"

#include "base/hash.h"

#include <string.h>

struct pt_table_entry {
    uint32_t hash;
    int32_t value;
    size_t size;
    unsigned char key[];
};

/* Open addressing: the key's slot, or the empty one where it belongs. */
static struct pt_table_entry **find(const struct pt_table *table, uint32_t hash, const void *key,
                                    size_t size)
{
    for (size_t at = hash;; at++) {
        struct pt_table_entry **slot = &table->slots[at & (table->capacity - 1)], *entry = *slot;
        if (!entry ||
            (entry->hash == hash && entry->size == size && !memcmp(entry->key, key, size)))
            return slot;
    }
}

static bool grow(struct pt_table *table, struct pt_error *err)
{
    struct pt_table larger = *table;
    larger.capacity = table->capacity ? 2 * table->capacity : 16;
    if (!(larger.slots = PT_NEW(table->arena, struct pt_table_entry *, larger.capacity, err)))
        return false;
    for (size_t i = 0; i < table->capacity; i++) {
        struct pt_table_entry *entry = table->slots[i];
        if (entry)
            *find(&larger, entry->hash, entry->key, entry->size) = entry;
    }
    pt_free(table->slots);
    *table = larger;
    return true;
}

int32_t *pt_table_at(struct pt_table *table, const void *key, size_t size, struct pt_error *err)
{
    if (2 * table->count >= table->capacity && !grow(table, err))
        return NULL;
    uint32_t hash = 0;
    for (size_t i = 0; i < size; i++)
        hash = pt_hash_next(hash, ((const unsigned char *)key)[i]);
    struct pt_table_entry **slot = find(table, hash, key, size);
    if (!*slot) {
        if (!(*slot = pt_alloc(table->arena, 1, sizeof **slot + size, err)))
            return NULL;
        **slot = (struct pt_table_entry){.hash = hash, .value = -1, .size = size};
        memcpy((*slot)->key, key, size);
        table->count++;
    }
    return &(*slot)->value;
}
