/* What cJSON leaves out: it keeps no positions, names no causes and lets bad escapes through. So
 * the text is checked here first, and the places of its tokens are kept. */
#ifndef PT_FORMATS_JSON_SCAN_H
#define PT_FORMATS_JSON_SCAN_H

#include "base/file.h"

#include <stdint.h>

/* Keys count too. Each costs some 200 bytes once parsed. */
enum { PT_MAX_JSON_VALUES = 500000, PT_MAX_DOCUMENT_VALUES = 20000000 };
enum { PT_MAX_DOCUMENT_DEPTH = 128 };

struct pt_json_token {
    int line, column;
    uint32_t offset, length; /* in the text; only numbers and strings have a length */
};

struct pt_scan {
    char *plain;                  /* the text, with blanks for comments and trailing commas */
    struct pt_json_token *tokens; /* every key and value, in the text's order */
    size_t count, value_count;
};

/* A `document` has the higher limits, and its strings may hold any \u escape. */
bool pt_json_scan(struct pt_arena *arena, const struct pt_file *file, bool document,
                  struct pt_scan *scan, struct pt_error *err);

#endif
