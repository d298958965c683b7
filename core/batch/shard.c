#include "batch/shard.h"

#include <stdlib.h>

static int by_item(const void *a, const void *b)
{
    const struct pt_weighed *first = a, *second = b;
    return (first->item > second->item) - (first->item < second->item);
}

static int heaviest_first(const void *a, const void *b)
{
    const struct pt_weighed *first = a, *second = b;
    if (first->cost != second->cost)
        return first->cost > second->cost ? -1 : 1;
    if (first->rank != second->rank)
        return first->rank < second->rank ? -1 : 1;
    return by_item(a, b);
}

struct load {
    double cost;
    int shard;
};

static bool is_lighter(struct load a, struct load b)
{
    return a.cost != b.cost ? a.cost < b.cost : a.shard < b.shard;
}

/* The loads are a heap, with the lightest first. */
static void add_to_lightest(struct load *loads, int count, double cost)
{
    struct load grown = {loads[0].cost + cost, loads[0].shard};
    int at = 0;
    for (int child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && is_lighter(loads[child + 1], loads[child]);
        if (!is_lighter(loads[child], grown))
            break;
        loads[at] = loads[child];
    }
    loads[at] = grown;
}

bool pt_shards_assign(struct pt_weighed *jobs, size_t count, int shard_count, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct load *loads = PT_NEW(&scratch, struct load, shard_count, err);
    if (!loads)
        return false;
    for (int i = 0; i < shard_count; i++)
        loads[i].shard = i + 1;
    qsort(jobs, count, sizeof *jobs, heaviest_first);
    for (struct pt_weighed *job = jobs; job < jobs + count; job++) {
        job->shard = loads[0].shard;
        add_to_lightest(loads, shard_count, job->cost);
    }
    qsort(jobs, count, sizeof *jobs, by_item);
    pt_arena_clear(&scratch);
    return true;
}
