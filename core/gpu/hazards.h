/* Memory barriers, placed only where a shader's store would race with another use of its texture or
 * buffer. Private to core/gpu. */
#ifndef PT_GPU_HAZARDS_H
#define PT_GPU_HAZARDS_H

#include "gpu/device.h"

enum { PT_BARRIER_BITS = 16 };

/* Commands are numbered from 1. Start with zeros. */
struct pt_hazards {
    uint64_t done;                   /* the number of the latest command */
    uint64_t after[PT_BARRIER_BITS]; /* the command that each kind of barrier last followed */
    unsigned needed;
};

/* The next command uses this in the way that GL's barrier `bits` name, and perhaps `stores` to it.
 */
void pt_hazards_use(struct pt_hazards *hazards, struct pt_usage *usage, unsigned bits, bool stores);

/* Once all its uses are told: the bits of the barrier that must precede it, or 0. */
unsigned pt_hazards_settle(struct pt_hazards *hazards);

#endif
