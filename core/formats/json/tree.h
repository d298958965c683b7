/* Looking into a document's values, and changing them. Keys are matched exactly.
 *
 * Each function takes NULL for a value, and then does nothing. A failed allocation is noted in the
 * editor and gives NULL, so a whole run of changes is checked once, at its end. */
#ifndef PT_FORMATS_JSON_TREE_H
#define PT_FORMATS_JSON_TREE_H

#include "formats/json/parse.h"

struct pt_json *pt_json_get(const struct pt_json *object, const char *key);

/* Of a member that is a string; else NULL. */
const char *pt_json_text(const struct pt_json *object, const char *key);

/* Of a member that is a number; else 0. */
double pt_json_number(const struct pt_json *object, const char *key);

bool pt_json_is_true(const struct pt_json *object, const char *key);

/* The first item or member of a value, if it has that type. */
struct pt_json *pt_json_first(const struct pt_json *value, enum pt_json_type type);

// NOLINTBEGIN(bugprone-macro-parentheses): `item` is declared
// clang-format off
#define PT_EACH_ITEM(item, array) \
    for (struct pt_json *item = pt_json_first(array, PT_JSON_ARRAY); (item); (item) = (item)->next)
#define PT_EACH_MEMBER(item, object) \
    for (struct pt_json *item = pt_json_first(object, PT_JSON_OBJECT); (item); (item) = (item)->next)
// clang-format on
// NOLINTEND(bugprone-macro-parentheses)

/* The way to it from the root, such as "meshes[2].primitives[0]". */
struct pt_json_path {
    char text[200];
};

struct pt_json_path pt_json_path(const struct pt_json *value);

struct pt_json_editor {
    struct pt_arena *arena;
    struct pt_error *err;
    bool failed;
};

/* Gives `parent` a new, empty value: in place of its member `key`, or at the end of a list if that
 * is NULL. Keys and texts are not copied. */
struct pt_json *pt_json_set(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                            enum pt_json_type type);
void pt_json_set_number(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                        double number);
void pt_json_set_numbers(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                         const double *numbers, int count);
/* These are written with no more digits than a float needs. */
void pt_json_set_floats(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                        const float *numbers, int count);
void pt_json_set_float(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                       float number);
/* A NULL text sets nothing. */
void pt_json_set_text(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                      const char *text);
void pt_json_set_true(struct pt_json_editor *editor, struct pt_json *parent, const char *key);

/* The member, which is made anew unless it has that type. */
struct pt_json *pt_json_need(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                             enum pt_json_type type);

/* Makes `to`, which stays where it is, a deep copy of `from`. Returns `to`. */
struct pt_json *pt_json_assign(struct pt_json_editor *editor, struct pt_json *to,
                               const struct pt_json *from);

/* Changes the value where it is. */
void pt_json_renumber(struct pt_json *value, double number);

/* Makes these the items of a list. */
void pt_json_set_items(struct pt_json *list, struct pt_json *const *items, size_t count);

/* Takes out the children for which `goes` is true. Each keeps its `next`. */
void pt_json_remove_if(struct pt_json *parent, bool (*goes)(const struct pt_json *, const void *),
                       const void *context);
void pt_json_remove(struct pt_json *object, const char *key);

/* Removes the member if it is a list or object with nothing in it. */
void pt_json_remove_empty(struct pt_json *object, const char *key);

#endif
