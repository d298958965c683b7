/* Comparisons for qsort, in rising order. */
#ifndef PT_BASE_ORDER_H
#define PT_BASE_ORDER_H

#include <stdint.h>

static inline int pt_order_floats(const void *a, const void *b)
{
    float first = *(const float *)a, second = *(const float *)b;
    return (first > second) - (first < second);
}

static inline int pt_order_uint64s(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

#endif
