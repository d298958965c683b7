/* Makes allocations fail. A program that uses this is linked with --wrap=pt_budget_take. */
#ifndef TESTS_FAULTS_STARVE_H
#define TESTS_FAULTS_STARVE_H

#include <stdbool.h>

/* Runs `work` again and again. In each run one allocation fails, at a place in the code where none
 * has yet, until a run meets no new place. A run must then fail with that cause in `err`, or else
 * get by without the memory. Returns how many failed. */
int starve(bool (*work)(const void *context), const void *context);

#endif
