#include "base/memory.h"

#include "base/budget.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* Stands before each allocation. */
struct pt_block {
    alignas(max_align_t) struct pt_block *older;
    struct pt_block **link; /* the pointer that points here */
    void (*release)(void *memory);
    size_t size;
    size_t elsewhere; /* what pt_charge has added */
};

static struct pt_block *block_of(void *memory)
{
    return (struct pt_block *)memory - 1;
}

static bool fits(size_t count, size_t size)
{
    return size == 0 || count <= (PTRDIFF_MAX - sizeof(struct pt_block)) / size;
}

static bool out_of_memory(size_t count, size_t size, struct pt_error *err)
{
    return pt_fail(err, PT_FAILED,
                   "out of memory: %s more is wanted; bake at a smaller size, or allow more",
                   pt_amount((double)count * (double)size).text);
}

/* The first touch of a large array costs more in page faults than most work on it does. */
static void prefer_huge_pages(struct pt_block *block)
{
    const size_t huge_page = (size_t)2 << 20;
    size_t skipped = -(uintptr_t)block % huge_page;
    if (block->size >= 2 * huge_page)
        madvise((char *)block + skipped, (block->size - skipped) / huge_page * huge_page,
                MADV_HUGEPAGE);
}

static void attach(struct pt_block *block)
{
    *block->link = block;
    if (block->older)
        block->older->link = &block->older;
}

/* Unlike calloc, malloc serves small sizes without a lock. The header is left to the caller. */
static struct pt_block *zeroed_block(size_t bytes)
{
    enum { SMALL = 960 };
    struct pt_block *block =
        bytes < SMALL ? malloc(sizeof *block + bytes) : calloc(1, sizeof *block + bytes);
    if (block && bytes < SMALL)
        memset(block + 1, 0, bytes);
    return block;
}

void *pt_alloc(struct pt_arena *arena, size_t count, size_t size, struct pt_error *err)
{
    if (!(fits(count, size) ? pt_budget_take(count * size, err) : out_of_memory(count, size, err)))
        return NULL;
    struct pt_block *block = zeroed_block(count * size);
    if (!block) {
        pt_budget_give(count * size);
        out_of_memory(count, size, err);
        return NULL;
    }
    *block =
        (struct pt_block){.older = arena->newest, .link = &arena->newest, .size = count * size};
    attach(block);
    prefer_huge_pages(block);
    return block + 1;
}

bool pt_reserve(struct pt_arena *arena, void *array, size_t needed, size_t size,
                struct pt_error *err)
{
    void *memory;
    memcpy(&memory, array, sizeof memory);
    if (!fits(needed, 2 * size))
        return out_of_memory(needed, size, err);
    if (!memory) {
        memory = pt_alloc(arena, needed, size, err);
    } else if (block_of(memory)->size < needed * size) {
        size_t bytes = 2 * block_of(memory)->size;
        if (bytes < needed * size)
            bytes = needed * size;
        size_t more = bytes - block_of(memory)->size;
        if (!pt_budget_take(more, err))
            return false;
        struct pt_block *block = realloc(block_of(memory), sizeof *block + bytes);
        if (!block) {
            pt_budget_give(more);
            return out_of_memory(more, 1, err);
        }
        block->size = bytes;
        attach(block);
        memory = block + 1;
    }
    memcpy(array, &memory, sizeof memory);
    return memory != NULL;
}

void pt_on_free(void *memory, void (*release)(void *memory))
{
    block_of(memory)->release = release;
}

bool pt_charge(void *memory, size_t bytes, struct pt_error *err)
{
    if (!pt_budget_take(bytes, err))
        return false;
    block_of(memory)->elsewhere += bytes;
    return true;
}

/* Frees the block that `link` points to. */
static void free_linked(struct pt_block **link)
{
    struct pt_block *block = *link;
    *link = block->older;
    if (block->older)
        block->older->link = link;
    if (block->release)
        block->release(block + 1);
    pt_budget_give(block->size + block->elsewhere);
    free(block);
}

void pt_free(void *memory)
{
    if (memory)
        free_linked(block_of(memory)->link);
}

void pt_arena_clear(struct pt_arena *arena)
{
    while (arena->newest)
        free_linked(&arena->newest);
}

static void release_child(void *child)
{
    pt_arena_clear(child);
}

struct pt_arena *pt_arena_child(struct pt_arena *parent, struct pt_error *err)
{
    struct pt_arena *child = PT_NEW(parent, struct pt_arena, 1, err);
    if (child)
        pt_on_free(child, release_child);
    return child;
}

void *pt_copy(struct pt_arena *arena, const void *items, size_t count, size_t size,
              struct pt_error *err)
{
    void *copy = pt_alloc(arena, count, size, err);
    if (copy && count)
        memcpy(copy, items, count * size);
    return copy;
}

char *pt_format(struct pt_arena *arena, struct pt_error *err, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pt_alloc(arena, size, 1, err);
    if (text) {
        va_start(arguments, format);
        vsnprintf(text, size, format, arguments);
        va_end(arguments);
    }
    return text;
}
