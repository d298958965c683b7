/* What `check` can print of a preset, in place of checking it. */
#ifndef CLI_RESOLVED_H
#define CLI_RESOLVED_H

#include "preset/preset.h"

/* As one preset that stands alone. Its paths are relative to the working directory. */
void print_resolved(const struct pt_preset *preset);

/* One to a line. */
void print_keys(const struct pt_preset *preset);

#endif
