/* Holding the program to what a release promised, which tests/versionN/ has. For a new release,
 * FREEZE=1 writes the lists that its folder lacks. */
#ifndef TESTS_SUPPORT_RELEASE_H
#define TESTS_SUPPORT_RELEASE_H

#include "batch/record.h"

const char *released_path(int version, const char *name);

/* Keys with their ranges and choices, ports, and output formats. */
void assert_names_kept(int version);

/* Commands and options. */
void assert_words_kept(int version);

/* The nodes and files of its presets, as saved and as they are built in now. */
void assert_files_kept(int version);

/* Copies its folder/ into the working one, and reads the record, which must fit the files. */
struct pt_record released_record(int version);

#endif
