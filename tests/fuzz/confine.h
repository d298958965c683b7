/* Keeps a target inside a scratch folder, which goes when the process ends. Between these two calls
 * it is the working folder. A path that leads out of it is not found, and to remove one is a
 * finding. */
#ifndef TESTS_FUZZ_CONFINE_H
#define TESTS_FUZZ_CONFINE_H

void confine_begin(void);
void confine_end(void);

#endif
