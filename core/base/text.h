/* The one way that users' text files are read. */
#ifndef PT_BASE_TEXT_H
#define PT_BASE_TEXT_H

#include "base/file.h"

#include <stdint.h>

/* Turns a file's bytes into UTF-8 with "\n" line ends, no byte-order mark and no NUL inside.
 * It takes UTF-8, UTF-16, UTF-32 and Windows-1252, with LF, CRLF or CR. In what is mostly UTF-8,
 * only stray bytes are taken for Windows-1252. Clean text is not copied. */
bool pt_text_decode(struct pt_arena *arena, struct pt_file *file, struct pt_error *err);

/* Refuses bytes that pt_text_decode would take for Windows-1252, but that look like Cyrillic,
 * Chinese or the like. It is for files in which a garbled word does harm. */
bool pt_text_check_code_page(const struct pt_file *file, struct pt_error *err);

/* The line and column, in characters, of a pointer into decoded text. It scans from the start. */
struct pt_place pt_text_place(const struct pt_file *file, const char *at);

/* The bytes in the UTF-8 character that starts at `at`, in NUL-terminated text; 0 if invalid. */
int pt_utf8_length(const char *at);

/* That character; U+FFFD if it is invalid. */
uint32_t pt_utf8_code(const char *at);

#endif
