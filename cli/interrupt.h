/* Ending a bake early, for a signal or --timeout. The bake is first asked to stop. If it does not,
 * as when it hangs inside the driver, a thread that watches it tidies up and ends the process. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include "base/error.h"

/* `timeout` is in seconds; 0 for none. `give_up` runs on the watching thread. */
bool interrupt_watch(double timeout, void (*give_up)(void *context, const struct pt_error *cause),
                     void *context, struct pt_error *err);

/* False, with the cause, once the bake should stop. Any thread may ask. */
bool interrupt_may_go_on(struct pt_error *err);

/* Ends the watch. If the watching thread has given up already, this never returns. */
void interrupt_unwatch(void);

/* If a signal has come, dies of it, so that the shell or Make that started us stops too. */
void interrupt_pass_on(void);

#endif
