/* The memory that the process may use. Arenas and GPU objects count against it before they are
 * allocated, because Linux grants more than it has, and kills the process that then touches it. */
#ifndef PT_BASE_BUDGET_H
#define PT_BASE_BUDGET_H

#include "base/error.h"

#include <stddef.h>

struct pt_budget {
    size_t bytes;
    const char *source; /* such as "this machine has", to stand before the amount */
};

/* What the program and a driver take for themselves, which is counted from the start. */
#define PT_BUDGET_OVERHEAD ((size_t)64 << 20)

/* Its `source` is NULL if `ulimit` sets no bound. */
struct pt_budget pt_budget_of_ulimit(void);

/* The least of the machine's memory with its swap, its control groups' limits and `ulimit`. */
struct pt_budget pt_budget_of_machine(void);

/* There is no bound until this is called, which must be before any other thread starts. */
void pt_budget_set(struct pt_budget budget);
struct pt_budget pt_budget(void);

bool pt_budget_take(size_t bytes, struct pt_error *err);
void pt_budget_give(size_t bytes);

/* The most that has been taken at once since the last call, overhead included. */
size_t pt_budget_peak(void);

/* An amount for a message, such as "1.5 GB". */
struct pt_amount {
    char text[32];
};
struct pt_amount pt_amount(double bytes);

#endif
