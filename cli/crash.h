/* A driver that cannot allocate often crashes instead of saying so. */
#ifndef CLI_CRASH_H
#define CLI_CRASH_H

/* Has a fatal signal print a message. Under a `ulimit` on memory, that limit is taken for the cause
 * and the exit status is 1; otherwise the signal goes on to end the process. */
void crash_explain(void);

#endif
