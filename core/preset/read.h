/* Fills a struct from JSON, by its parameter table. */
#ifndef PT_PRESET_READ_H
#define PT_PRESET_READ_H

#include "formats/json/parse.h"
#include "graph/param.h"

struct pt_reader {
    struct pt_arena *arena;
    struct pt_error *err;
    struct pt_given **given;  /* gains the values that the user gave */
    struct pt_input **inputs; /* gains the inputs, in the table's order and not yet wired */
    struct pt_track **tracks; /* gains the values that have keys; NULL where none may */
    bool in_default;
};

/* One table, and the struct that it describes. */
struct pt_fields {
    const struct pt_param *table;
    void *base;
};

/* Reads an object whose keys come from several tables, ended by {0}. A key that is in none of them
 * is refused, in the name of `owner`; those in `others`, ended by NULL, are left to the caller. */
bool pt_read_object(struct pt_reader *reader, const struct pt_json *object, const char *owner,
                    const struct pt_fields *tables, const char *const *others);

#endif
