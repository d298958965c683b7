/* Messages and progress on standard error. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "base/monitor.h"

enum verbosity { QUIET = -1, NORMAL, VERBOSE };

/* QUIET leaves only errors and warnings. */
void console_set_verbosity(enum verbosity verbosity);

/* It may be used from any thread. */
extern const struct pt_monitor console;

/* Prints the error, and returns its exit status. */
int console_error(const struct pt_error *err);

/* Takes the progress bar down, and forgets the tasks that it has timed. */
void console_end_progress(void);

#endif
