/* A dependency file, as Make and Ninja read it: one rule with one target. */
#ifndef PT_FORMATS_DEPFILE_H
#define PT_FORMATS_DEPFILE_H

#include "base/texts.h"

#include <stdio.h>

/* Refuses a path with a tab, a line end or a final backslash, which neither tool can read. */
bool pt_depfile_write(FILE *stream, const char *target, const struct pt_texts *prerequisites,
                      struct pt_error *err);

/* Ninja ends a name at certain characters, and no escape helps. */
bool pt_depfile_suits_ninja(const char *path);

#endif
