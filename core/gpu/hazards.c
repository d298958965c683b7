#include "gpu/hazards.h"

/* A command may use one thing twice, and is no hazard to itself. */
static uint64_t latest_before(const uint64_t commands[2], uint64_t now)
{
    return commands[commands[0] == now];
}

static void note(uint64_t commands[2], uint64_t now)
{
    commands[1] = latest_before(commands, now);
    commands[0] = now;
}

/* A store is seen only after a barrier of the reader's kind. And it waits for earlier reads and
 * writes only after one of its own kind. */
void pt_hazards_use(struct pt_hazards *hazards, struct pt_usage *usage, unsigned bits, bool stores)
{
    const uint64_t now = hazards->done + 1;
    const uint64_t rival = latest_before(stores ? usage->used : usage->stored, now);
    for (int bit = 0; bit < PT_BARRIER_BITS; bit++)
        if (rival > hazards->after[bit])
            hazards->needed |= bits & 1U << bit;
    note(usage->used, now);
    if (stores)
        note(usage->stored, now);
}

unsigned pt_hazards_settle(struct pt_hazards *hazards)
{
    const unsigned needed = hazards->needed;
    for (int bit = 0; bit < PT_BARRIER_BITS; bit++)
        if (needed >> bit & 1)
            hazards->after[bit] = hazards->done;
    hazards->needed = 0;
    hazards->done++;
    return needed;
}
