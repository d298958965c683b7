/* The one way that users' text files are read. */
#ifndef PT_BASE_TEXT_H
#define PT_BASE_TEXT_H

#include "base/file.h"

/* Turns a file's bytes into UTF-8 with "\n" line ends, no byte-order mark and no NUL inside.
 * It takes UTF-8, UTF-16 and Windows-1252, with LF, CRLF or CR. Clean text is not copied. */
bool pt_text_decode(struct pt_arena *arena, struct pt_file *file, struct pt_error *err);

/* The line and column, in characters, of a pointer into decoded text. It scans from the start. */
struct pt_place pt_text_place(const struct pt_file *file, const char *at);

/* The bytes in the UTF-8 character that starts at `at`, in NUL-terminated text; 0 if invalid. */
int pt_utf8_length(const char *at);

#endif
