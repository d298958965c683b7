#include "formats/json/tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pt_json *pt_json_first(const struct pt_json *value, enum pt_json_type type)
{
    return value && value->type == type ? value->first : NULL;
}

struct pt_json *pt_json_get(const struct pt_json *object, const char *key)
{
    struct pt_json *found = NULL;
    PT_EACH_MEMBER (member, object)
        if (!strcmp(member->key, key))
            found = member;
    return found;
}

const char *pt_json_text(const struct pt_json *object, const char *key)
{
    const struct pt_json *member = pt_json_get(object, key);
    return member && member->type == PT_JSON_STRING ? member->text : NULL;
}

double pt_json_number(const struct pt_json *object, const char *key)
{
    const struct pt_json *member = pt_json_get(object, key);
    return member && member->type == PT_JSON_NUMBER ? member->number : 0;
}

bool pt_json_is_true(const struct pt_json *object, const char *key)
{
    const struct pt_json *member = pt_json_get(object, key);
    return member && member->type == PT_JSON_BOOL && member->number != 0;
}

struct pt_json_path pt_json_path(const struct pt_json *value)
{
    if (!value || !value->parent)
        return (struct pt_json_path){""};
    struct pt_json_path path = pt_json_path(value->parent);
    size_t length = strlen(path.text), index = 0;
    for (const struct pt_json *at = value->parent->first; at && at != value; at = at->next)
        index++;
    if (value->key)
        snprintf(path.text + length, sizeof path.text - length, "%s%s", length ? "." : "",
                 value->key);
    else
        snprintf(path.text + length, sizeof path.text - length, "[%zu]", index);
    return path;
}

static struct pt_json *allocate(struct pt_json_editor *editor, size_t count)
{
    struct pt_json *values =
        editor->failed ? NULL : PT_NEW(editor->arena, struct pt_json, count, editor->err);
    editor->failed = !values;
    return values;
}

static void append(struct pt_json *parent, struct pt_json *value)
{
    *(parent->last ? &parent->last->next : &parent->first) = value;
    parent->last = value;
    parent->count++;
    value->parent = parent;
}

static void empty(struct pt_json *value, enum pt_json_type type)
{
    *value = (struct pt_json){
        .type = type, .key = value->key, .next = value->next, .parent = value->parent};
}

struct pt_json *pt_json_set(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                            enum pt_json_type type)
{
    if (!parent || parent->type != (key ? PT_JSON_OBJECT : PT_JSON_ARRAY))
        return NULL;
    struct pt_json *value = key ? pt_json_get(parent, key) : NULL;
    if (!value && (value = allocate(editor, 1))) {
        value->key = key;
        append(parent, value);
    }
    if (value)
        empty(value, type);
    return value;
}

void pt_json_renumber(struct pt_json *value, double number)
{
    if (!value)
        return;
    empty(value, PT_JSON_NUMBER);
    value->number = number;
}

void pt_json_set_number(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                        double number)
{
    pt_json_renumber(pt_json_set(editor, parent, key, PT_JSON_NUMBER), number);
}

void pt_json_set_numbers(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                         const double *numbers, int count)
{
    struct pt_json *list = pt_json_set(editor, parent, key, PT_JSON_ARRAY);
    for (int i = 0; i < count; i++)
        pt_json_set_number(editor, list, NULL, numbers[i]);
}

void pt_json_set_float(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                       float number)
{
    char text[32];
    int digits = 6;
    do
        snprintf(text, sizeof text, "%.*g", digits, number);
    while (digits++ < 9 && strtof(text, NULL) != number);
    pt_json_set_number(editor, parent, key, strtod(text, NULL));
}

void pt_json_set_floats(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                        const float *numbers, int count)
{
    struct pt_json *list = pt_json_set(editor, parent, key, PT_JSON_ARRAY);
    for (int i = 0; i < count; i++)
        pt_json_set_float(editor, list, NULL, numbers[i]);
}

void pt_json_set_text(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                      const char *text)
{
    struct pt_json *value = text ? pt_json_set(editor, parent, key, PT_JSON_STRING) : NULL;
    if (value)
        value->text = text;
}

void pt_json_set_true(struct pt_json_editor *editor, struct pt_json *parent, const char *key)
{
    struct pt_json *value = pt_json_set(editor, parent, key, PT_JSON_BOOL);
    if (value)
        value->number = 1;
}

struct pt_json *pt_json_need(struct pt_json_editor *editor, struct pt_json *parent, const char *key,
                             enum pt_json_type type)
{
    struct pt_json *member = pt_json_get(parent, key);
    return member && member->type == type ? member : pt_json_set(editor, parent, key, type);
}

static size_t count_within(const struct pt_json *value)
{
    size_t count = 0;
    for (const struct pt_json *child = value->first; child; child = child->next)
        count += 1 + count_within(child);
    return count;
}

/* Takes the children's memory from `room`, and returns what is left of it. */
static struct pt_json *copy_into(struct pt_json *to, struct pt_json from, struct pt_json *room)
{
    empty(to, from.type);
    to->text = from.text;
    to->number = from.number;
    to->spelling = from.spelling;
    to->spelling_length = from.spelling_length;
    for (const struct pt_json *child = from.first; child; child = child->next) {
        struct pt_json *copy = room;
        copy->key = child->key;
        append(to, copy);
        room = copy_into(copy, *child, room + 1);
    }
    return room;
}

struct pt_json *pt_json_assign(struct pt_json_editor *editor, struct pt_json *to,
                               const struct pt_json *from)
{
    struct pt_json *room = to && from ? allocate(editor, count_within(from)) : NULL;
    if (room)
        copy_into(to, *from, room);
    return to;
}

void pt_json_set_items(struct pt_json *list, struct pt_json *const *items, size_t count)
{
    if (!list)
        return;
    empty(list, PT_JSON_ARRAY);
    for (size_t i = 0; i < count; i++) {
        items[i]->next = NULL;
        append(list, items[i]);
    }
}

void pt_json_remove_if(struct pt_json *parent, bool (*goes)(const struct pt_json *, const void *),
                       const void *context)
{
    if (!parent)
        return;
    parent->last = NULL;
    for (struct pt_json **link = &parent->first; *link;) {
        if (goes(*link, context)) {
            *link = (*link)->next;
            parent->count--;
        } else {
            parent->last = *link;
            link = &(*link)->next;
        }
    }
}

static bool has_key(const struct pt_json *member, const void *key)
{
    return member->key && !strcmp(member->key, key);
}

void pt_json_remove(struct pt_json *object, const char *key)
{
    pt_json_remove_if(object, has_key, key);
}

void pt_json_remove_empty(struct pt_json *object, const char *key)
{
    const struct pt_json *member = pt_json_get(object, key);
    if (member && member->type >= PT_JSON_ARRAY && !member->count)
        pt_json_remove(object, key);
}
