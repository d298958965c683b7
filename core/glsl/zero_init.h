/* WebGL starts every variable at zero, and much code relies on it. Desktop drivers do not. */
#ifndef PT_GLSL_ZERO_INIT_H
#define PT_GLSL_ZERO_INIT_H

#include "base/memory.h"

/* The text with its variables and `out` parameters set to zero, line for line; or NULL. It is not
 * preprocessed, so it sees a type through a macro only if that is a plain other name for it. */
const char *pt_glsl_zero_init(struct pt_arena *arena, const char *text, struct pt_error *err);

#endif
