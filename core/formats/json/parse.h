/* JSON in which every key and value knows its place. Comments and trailing commas are allowed. */
#ifndef PT_FORMATS_JSON_PARSE_H
#define PT_FORMATS_JSON_PARSE_H

#include "base/file.h"

enum pt_json_type {
    PT_JSON_NULL,
    PT_JSON_BOOL,
    PT_JSON_NUMBER,
    PT_JSON_STRING,
    PT_JSON_ARRAY,
    PT_JSON_OBJECT,
};

struct pt_json {
    enum pt_json_type type;
    struct pt_place place, key_place;
    const char *key;  /* in an object */
    const char *text; /* of a string */
    double number;    /* finite; 0 or 1 for a bool */
    /* From the command line, where it was spelled like this, and where paths are relative to the
     * working directory. */
    const char *argument;
    /* In a document: a number or string as its file spelled it, for writing it back unchanged. */
    const char *spelling;
    struct pt_json *first, *next;
    struct pt_json *last, *parent; /* kept up only in documents */
    int count, spelling_length;
};

/* `file` is decoded text. A key that stands twice in an object is refused. */
struct pt_json *pt_json_parse(struct pt_arena *arena, const struct pt_file *file,
                              struct pt_error *err);

/* The same for a document that another program wrote, which may be far larger. Of keys that stand
 * twice the last counts. Its values point into the file's text. */
struct pt_json *pt_json_parse_document(struct pt_arena *arena, const struct pt_file *file,
                                       struct pt_error *err);

/* The member of an object with this key, in any letter case; NULL if there is none. */
struct pt_json *pt_json_member(const struct pt_json *object, const char *key);

/* Refuses a member whose key an earlier one has in another letter case. */
bool pt_json_check_spelled_once(const struct pt_json *object, const struct pt_json *member,
                                struct pt_error *err);

/* For messages: "a number", "a list". */
const char *pt_json_type_name(const struct pt_json *value);

#endif
