/* What cJSON leaves out: it keeps no positions, names no causes and lets bad escapes through. So
 * the text is checked here first, and the places of its tokens are kept. */
#ifndef PT_FORMATS_JSON_SCAN_H
#define PT_FORMATS_JSON_SCAN_H

#include "base/file.h"

/* Keys count too. Each costs some 200 bytes once parsed. */
enum { PT_MAX_JSON_VALUES = 500000 };

struct pt_scan {
    char *plain;             /* the text, with blanks for comments and trailing commas */
    struct pt_place *places; /* of every key and value, in the text's order */
    size_t count;
};

bool pt_json_scan(struct pt_arena *arena, const struct pt_file *file, struct pt_scan *scan,
                  struct pt_error *err);

#endif
