/* Makes desktop GLSL take what WebGL does. */
#ifndef PT_GLSL_WEBGL_H
#define PT_GLSL_WEBGL_H

#include "base/memory.h"

/* What a name that desktop GLSL has taken gets before it. */
#define PT_OWN_PREFIX "proctex_"

/* #define lines that rename those words, of the ones that only desktop GLSL reserves, which the
 * text uses as names. */
const char *pt_glsl_free_names(struct pt_arena *arena, const char *text, struct pt_error *err);

/* Whether the text gives this name to something of its own. */
bool pt_glsl_declares(const char *text, const char *name);

/* Whether some call may ask for a mip level other than the first. */
bool pt_glsl_asks_for_mips(const char *text);

/* The text, in which plain texture() of these channels, a bit for each, reads the first level
 * alone. */
const char *pt_glsl_pin_levels(struct pt_arena *arena, const char *text, unsigned channels,
                               struct pt_error *err);

#endif
