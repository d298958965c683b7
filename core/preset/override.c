#include "preset/override.h"

#include "base/suggest.h"
#include "preset/parameters.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void mark(struct pt_json *value, struct pt_place place)
{
    value->place = value->key_place = place;
    value->argument = value->text;
    for (struct pt_json *child = value->first; child; child = child->next)
        mark(child, place);
}

static struct pt_json *parse_value(struct pt_arena *arena, const char *text, struct pt_place place,
                                   struct pt_error *err)
{
    struct pt_json *value = pt_json_parse(arena, &(struct pt_file){"", text, strlen(text)}, err);
    if (!value && err->status == PT_BAD_INPUT) {
        struct pt_json string = {.type = PT_JSON_STRING, .text = text};
        value = pt_copy(arena, &string, 1, sizeof string, err);
    }
    if (!value)
        return NULL;
    mark(value, place);
    if (!value->argument)
        value->argument = text;
    return value;
}

/* The member or item that `name` picks. A missing member is added, and a plain value gives way to
 * an object. */
static struct pt_json *descend(struct pt_arena *arena, struct pt_json *parent, const char *name,
                               struct pt_place place, struct pt_error *err)
{
    if (parent->type == PT_JSON_ARRAY) {
        char *end;
        long index = strtol(name, &end, 10);
        if (*end || end == name || index < 0 || index >= parent->count) {
            pt_refuse(err, place, "\"%s\" is no item of this list of %d; they count from 0", name,
                      parent->count);
            return NULL;
        }
        struct pt_json *item = parent->first;
        while (index--)
            item = item->next;
        return item;
    }
    parent->type = PT_JSON_OBJECT;
    /* The exact spelling goes first, since uniforms may differ in case alone. */
    struct pt_json **end = &parent->first;
    while (*end && strcmp((*end)->key, name) != 0)
        end = &(*end)->next;
    struct pt_json *member = *end ? *end : pt_json_member(parent, name);
    if (member)
        return member;
    struct pt_json added = {.key = name, .place = place, .key_place = place};
    parent->count++;
    return *end = pt_copy(arena, &added, 1, sizeof added, err);
}

/* Where the first part of a key with a dot leads: to a node, or else to a top-level key. */
static struct pt_json *find_start(struct pt_json *preset, const char *name, struct pt_place place,
                                  struct pt_error *err)
{
    const struct pt_json *nodes = pt_json_member(preset, "nodes");
    struct pt_json *start = pt_json_member(nodes, name);
    if (start || (start = pt_json_member(preset, name)))
        return start;
    struct pt_suggestion suggestion = {.wrong = name};
    for (const struct pt_json *node = nodes ? nodes->first : NULL; node && node->key;
         node = node->next)
        pt_suggestion_offer(&suggestion, node->key);
    pt_refuse(err, place, "%s has no node \"%s\"%s", preset->place.file, name,
              pt_suggestion_advice(&suggestion));
    return NULL;
}

bool pt_override_sets_parameter(const struct pt_json *preset, const struct pt_override *override)
{
    return !strncasecmp(override->key, "parameters.", strlen("parameters.")) &&
           !pt_json_member(pt_json_member(preset, "nodes"), "parameters");
}

bool pt_override_apply(struct pt_arena *arena, struct pt_json *preset,
                       const struct pt_override *override, struct pt_error *err)
{
    struct pt_place place = {.file = pt_format(arena, err, "--set %s", override->key)};
    char *rest = place.file ? pt_format(arena, err, "%s", override->key) : NULL;
    const char *text = rest ? pt_format(arena, err, "%s", override->value) : NULL;
    struct pt_json *value = text ? parse_value(arena, text, place, err) : NULL;
    if (!value)
        return false;
    struct pt_json *target = preset;
    if (!strcasecmp(rest, "extends") || !strcasecmp(rest, "parameters"))
        return pt_refuse(err, place, "\"%s\" cannot be replaced from the command line; %s", rest,
                         strcasecmp(rest, "extends") ? "set parameters.NAME"
                                                     : "write it in a file");
    if (pt_override_sets_parameter(preset, override)) {
        strsep(&rest, ".");
        target = pt_parameter_find(preset, strsep(&rest, "."), place, err);
        target = target ? descend(arena, target, "value", place, err) : NULL;
    } else if (strchr(rest, '.')) {
        target = find_start(preset, strsep(&rest, "."), place, err);
    }
    while (target && rest)
        target = descend(arena, target, strsep(&rest, "."), place, err);
    if (!target)
        return false;
    value->key = target->key;
    value->next = target->next;
    *target = *value;
    return true;
}
