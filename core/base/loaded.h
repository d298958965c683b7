/* The code that this process has loaded. */
#ifndef PT_BASE_LOADED_H
#define PT_BASE_LOADED_H

#include "base/sha256.h"

/* Changes whenever the program does, and with it the shaders and presets that it carries. It is
 * made from the linker's build ID, so stripping the program does not change it. */
struct pt_digest pt_program_digest(void);

/* Calls `visit` with the path of each shared library whose file name matches `pattern`.
 * The loader is locked meanwhile, so `visit` may load nothing. */
void pt_each_library(const char *pattern, void (*visit)(void *context, const char *path),
                     void *context);

#endif
