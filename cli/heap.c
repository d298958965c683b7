#include "heap.h"

#include "base/budget.h"
#include "base/pool.h"

#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef M_ARENA_MAX

/* Faulting in fresh pages took a tenth of a lightmap's time. So arrays of middling size come from a
 * heap that keeps what is freed, and whose start has huge pages. Its addresses cost nothing. */
static void keep_pages(void)
{
    enum { LARGEST_KEPT = 24 << 20, ROOM = 256 << 20, HUGE_PAGE = 2 << 20, FEW_THREADS = 4 };
    char *start = sbrk(0);
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT);
    mallopt(M_TRIM_THRESHOLD, 2 * ROOM);
    mallopt(M_TOP_PAD, ROOM);
    void *volatile growth = malloc(HUGE_PAGE);
    char *end = sbrk(0);
    free(growth);
    mallopt(M_TOP_PAD, HUGE_PAGE);
    /* A few threads can share it without waiting for each other. */
    if (pt_processor_count() <= FEW_THREADS)
        mallopt(M_ARENA_MAX, 1);
    start += -(uintptr_t)start % HUGE_PAGE;
    if (end > start)
        madvise(start, (end - start) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

void heap_tune(void)
{
    /* glibc sets 64 MB of addresses aside for each thread, which `ulimit -v` counts as used. */
    if (pt_budget_of_ulimit().source)
        mallopt(M_ARENA_MAX, 1);
    else
        keep_pages();
}

#else

void heap_tune(void)
{
}

#endif
