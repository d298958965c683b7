/* Splits jobs among shards by longest processing time first (Graham, "Bounds on Multiprocessing
 * Timing Anomalies", 1969): the heaviest shard has at most 4/3 of the least that it could. */
#ifndef PT_BATCH_SHARD_H
#define PT_BATCH_SHARD_H

#include "base/limits.h"
#include "base/memory.h"

#include <stdint.h>

struct pt_weighed {
    double cost;
    uint64_t rank; /* orders equal costs, so that the order in which jobs were listed does not */
    size_t item;
    int shard; /* from 1 */
};

/* Fills in each job's shard, and leaves them sorted by item. */
bool pt_shards_assign(struct pt_weighed *jobs, size_t count, int shard_count, struct pt_error *err);

#endif
