/* The names that presets and scripts are written against, a line to each. */
#ifndef TESTS_VERSION1_NAMES_H
#define TESTS_VERSION1_NAMES_H

#include <stdio.h>

/* Keys, choices, ports and output formats. A number's range follows a tab. */
void list_names(FILE *stream);

/* What a preset writes, but for the inner frames of its sequences, with `label` before each. */
void list_files(FILE *stream, const char *preset, const char *label);

#endif
