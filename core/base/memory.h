/* An arena owns allocations and frees them together, newest first, so code that fails halfway needs
 * no clean-up ladder. A zeroed arena is ready for use. It belongs to one thread at a time. */
#ifndef PT_BASE_MEMORY_H
#define PT_BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>

#define PT_COUNT(array) (sizeof(array) / sizeof *(array))

struct pt_arena {
    struct pt_block *newest; /* points back here, so an arena in use may not be moved */
};

/* Zeroed memory for `count` items of `size` bytes; the product is checked for overflow. */
void *pt_alloc(struct pt_arena *arena, size_t count, size_t size, struct pt_error *err);
#define PT_NEW(arena, type, count, err) ((type *)pt_alloc(arena, count, sizeof(type), err))

/* Makes room for `needed` items in an array, doubling as it goes; new room is not zeroed.
 * `array` is the address of the pointer, which starts as NULL. On failure the array is kept. */
bool pt_reserve(struct pt_arena *arena, void *array, size_t needed, size_t size,
                struct pt_error *err);
#define PT_RESERVE(arena, array, needed, err) \
    pt_reserve(arena, &(array), needed, sizeof(__typeof__(*(array))), err)

/* Has `release(memory)` called just before the allocation is freed: how GPU objects, threads and
 * libraries' handles go with their owner. */
void pt_on_free(void *memory, void (*release)(void *memory));

/* Counts memory that the allocation stands for, such as a texture's, against the budget until the
 * allocation is freed. */
bool pt_charge(void *memory, size_t bytes, struct pt_error *err);

/* Frees one allocation ahead of its arena. NULL is allowed. */
void pt_free(void *memory);

/* Frees everything, and leaves the arena ready for use again. */
void pt_arena_clear(struct pt_arena *arena);

/* An arena that is cleared with its parent, or earlier by pt_arena_clear or pt_free. */
struct pt_arena *pt_arena_child(struct pt_arena *parent, struct pt_error *err);

void *pt_copy(struct pt_arena *arena, const void *items, size_t count, size_t size,
              struct pt_error *err);
char *pt_format(struct pt_arena *arena, struct pt_error *err, const char *format, ...)
    PT_PRINTF(3, 4);

#endif
