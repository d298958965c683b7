/* Disjoint sets of numbers, each of which has a parent; a set's root is its own. */
#ifndef PT_BASE_SETS_H
#define PT_BASE_SETS_H

#include <stdint.h>

/* Halves the path as it goes, so that later searches are short. */
static inline uint32_t pt_set_root(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

/* The lower of the two roots becomes that of both, so a set's root is its lowest member. */
static inline void pt_set_join(uint32_t *parents, uint32_t member, uint32_t other)
{
    uint32_t a = pt_set_root(parents, member), b = pt_set_root(parents, other);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
