/* Writes JSON straight to a stream, so that a long document needs no tree. The caller
 * checks the stream for errors at the end. */
#ifndef PT_FORMATS_JSON_EMIT_H
#define PT_FORMATS_JSON_EMIT_H

#include "formats/json/parse.h"

#include <stdio.h>

/* Start with `{.stream = stream}`. */
struct pt_json_writer {
    FILE *stream;
    bool compact; /* on one line, and not indented */
    int depth;
    bool after_value;
};

/* In each of these, `key` is NULL for an item of a list and for the root. */

/* `bracket` is { or [, and then } or ]. */
void pt_emit_open(struct pt_json_writer *json, const char *key, char bracket);
void pt_emit_close(struct pt_json_writer *json, char bracket);

/* A NULL text is null. A byte that is not UTF-8, as a file's name may have, becomes U+FFFD. */
void pt_emit_text(struct pt_json_writer *json, const char *key, const char *text);

/* It reads back as the same double. */
void pt_emit_number(struct pt_json_writer *json, const char *key, double number);
void pt_emit_bool(struct pt_json_writer *json, const char *key, bool flag);

/* `value` is JSON already. */
void pt_emit_raw(struct pt_json_writer *json, const char *key, const char *value);

/* Under its own key, with all that it holds. */
void pt_emit_tree(struct pt_json_writer *json, const struct pt_json *value);

/* A pt_printer of a whole tree, on one line. */
bool pt_json_print_compact(FILE *stream, const void *tree, struct pt_error *err);

#endif
