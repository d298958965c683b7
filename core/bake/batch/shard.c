#include "bake/batch/shard.h"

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

bool pt_shards_assign(struct pt_weighed *jobs, size_t count, int shard_count, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    double *loads = PT_NEW(&scratch, double, shard_count, err);
    if (!loads)
        return false;
    qsort(jobs, count, sizeof *jobs, heaviest_first);
    for (struct pt_weighed *job = jobs; job < jobs + count; job++) {
        int lightest = 0;
        for (int shard = 1; shard < shard_count; shard++)
            if (loads[shard] < loads[lightest])
                lightest = shard;
        loads[lightest] += job->cost;
        job->shard = lightest + 1;
    }
    qsort(jobs, count, sizeof *jobs, by_item);
    pt_arena_clear(&scratch);
    return true;
}
