#include "formats/gltf/document.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *pt_gltf_table_key(enum pt_gltf_table table)
{
    static const char *const keys[PT_GLTF_TABLES] = {
        "accessors", "bufferViews", "buffers", "images", "samplers", "textures",
        "materials", "meshes",      "nodes",   "scenes", "skins"};
    return keys[table];
}

bool pt_gltf_refuse(struct pt_gltf *gltf, const struct pt_json *at, const char *format, ...)
{
    if (gltf->edit.failed)
        return false;
    char cause[sizeof gltf->edit.err->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const struct pt_json_path path = pt_json_path(at);
    bool placed = at && at->place.line && !gltf->binary;
    gltf->edit.failed = true;
    return pt_refuse(gltf->edit.err, placed ? at->place : pt_at(gltf->path, 0, 0), "%s%s%s",
                     path.text, path.text[0] ? ": " : "", cause);
}

bool pt_gltf_check(struct pt_gltf *gltf, bool ok)
{
    gltf->edit.failed |= !ok;
    return ok;
}

bool pt_gltf_blame(struct pt_gltf *gltf, const struct pt_json *at)
{
    const struct pt_error cause = *gltf->edit.err;
    return cause.status == PT_BAD_INPUT ? pt_gltf_refuse(gltf, at, "%s", cause.message)
                                        : pt_gltf_check(gltf, false);
}

int32_t *pt_gltf_remembered(struct pt_gltf *gltf, struct pt_table *table, const void *key,
                            size_t size)
{
    int32_t *value = gltf->edit.failed ? NULL : pt_table_at(table, key, size, gltf->edit.err);
    pt_gltf_check(gltf, value != NULL);
    return value;
}

void *pt_gltf_alloc(struct pt_gltf *gltf, size_t count, size_t size)
{
    void *memory =
        gltf->edit.failed ? NULL : pt_alloc(gltf->edit.arena, count, size, gltf->edit.err);
    pt_gltf_check(gltf, memory != NULL);
    return memory;
}

struct pt_json *pt_gltf_member(struct pt_gltf *gltf, const struct pt_json *object, const char *key,
                               enum pt_json_type type)
{
    struct pt_json *member = pt_json_get(object, key);
    if (!member || member->type == PT_JSON_NULL)
        return NULL;
    if (member->type == type)
        return member;
    pt_gltf_refuse(gltf, member, "expected %s, but found %s",
                   pt_json_type_name(&(struct pt_json){.type = type}), pt_json_type_name(member));
    return NULL;
}

bool pt_gltf_index_tables(struct pt_gltf *gltf)
{
    for (enum pt_gltf_table table = 0; table < PT_GLTF_TABLES; table++) {
        const struct pt_json *list =
            pt_gltf_member(gltf, gltf->root, pt_gltf_table_key(table), PT_JSON_ARRAY);
        gltf->counts[table] = 0;
        gltf->items[table] = pt_gltf_alloc(gltf, list ? list->count : 0, sizeof(struct pt_json *));
        if (!gltf->items[table])
            return false;
        PT_EACH_ITEM (item, list) {
            if (item->type != PT_JSON_OBJECT)
                return pt_gltf_refuse(gltf, item, "expected an object, but found %s",
                                      pt_json_type_name(item));
            gltf->items[table][gltf->counts[table]++] = item;
        }
    }
    return true;
}

struct pt_json *pt_gltf_append(struct pt_gltf *gltf, enum pt_gltf_table table)
{
    struct pt_json_editor *edit = &gltf->edit;
    const size_t count = (size_t)gltf->counts[table];
    bool room =
        !edit->failed && PT_RESERVE(edit->arena, gltf->items[table], count + 1, edit->err) &&
        (table != PT_GLTF_VIEWS || PT_RESERVE(edit->arena, gltf->views, count + 1, edit->err)) &&
        (table != PT_GLTF_ACCESSORS ||
         PT_RESERVE(edit->arena, gltf->accessors, count + 1, edit->err));
    if (!pt_gltf_check(gltf, room))
        return NULL;
    struct pt_json *list = pt_json_need(edit, gltf->root, pt_gltf_table_key(table), PT_JSON_ARRAY);
    struct pt_json *item = pt_json_set(edit, list, NULL, PT_JSON_OBJECT);
    if (!item)
        return NULL;
    if (table == PT_GLTF_VIEWS)
        gltf->views[count] = (struct pt_gltf_view){0};
    if (table == PT_GLTF_ACCESSORS)
        gltf->accessors[count] = (struct pt_gltf_accessor){0};
    return gltf->items[table][gltf->counts[table]++] = item;
}

struct pt_json *pt_gltf_item(const struct pt_gltf *gltf, enum pt_gltf_table table, int32_t index)
{
    return index >= 0 && index < gltf->counts[table] ? gltf->items[table][index] : NULL;
}

static bool is_whole(const struct pt_json *value, double most)
{
    return value && value->type == PT_JSON_NUMBER && value->number >= 0 && value->number <= most &&
           value->number == floor(value->number);
}

int32_t pt_gltf_peek(const struct pt_gltf *gltf, const struct pt_json *value,
                     enum pt_gltf_table table)
{
    return is_whole(value, gltf->counts[table] - 1) ? (int32_t)value->number : -1;
}

int32_t pt_gltf_reference(struct pt_gltf *gltf, const struct pt_json *value,
                          enum pt_gltf_table table)
{
    int32_t index = pt_gltf_peek(gltf, value, table);
    if (index < 0 && value && value->type == PT_JSON_NUMBER)
        pt_gltf_refuse(gltf, value, "there is no %s[%g]; the file has %d, counted from 0",
                       pt_gltf_table_key(table), value->number, gltf->counts[table]);
    else if (index < 0 && value && value->type != PT_JSON_NULL)
        pt_gltf_refuse(gltf, value, "expected the number of one of the %s, but found %s",
                       pt_gltf_table_key(table), pt_json_type_name(value));
    return index;
}

size_t pt_gltf_whole(struct pt_gltf *gltf, const struct pt_json *object, const char *key,
                     double otherwise, double most)
{
    const struct pt_json *member = pt_gltf_member(gltf, object, key, PT_JSON_NUMBER);
    if (is_whole(member, most))
        return (size_t)member->number;
    if (member)
        pt_gltf_refuse(gltf, member, "%g is not a whole number from 0 to %.0f", member->number,
                       most);
    else if (otherwise < 0)
        pt_gltf_refuse(gltf, object, "\"%s\" is missing", key);
    return otherwise < 0 ? 0 : (size_t)otherwise;
}

bool pt_gltf_numbers(struct pt_gltf *gltf, const struct pt_json *object, const char *key,
                     double *numbers, int count)
{
    const struct pt_json *list = pt_gltf_member(gltf, object, key, PT_JSON_ARRAY);
    if (!list)
        return false;
    bool sound = list->count == count;
    PT_EACH_ITEM (item, list)
        sound &= item->type == PT_JSON_NUMBER && fabs(item->number) < 1e38;
    if (!sound)
        return pt_gltf_refuse(gltf, list, "expected %d numbers that a float can hold", count);
    PT_EACH_ITEM (item, list)
        *numbers++ = item->number;
    return true;
}

bool pt_gltf_copy(struct pt_arena *arena, const struct pt_gltf *from, struct pt_gltf *to,
                  struct pt_error *err)
{
    *to = from ? *from : (struct pt_gltf){0};
    to->edit = (struct pt_json_editor){.arena = arena, .err = err};
    if (!(to->root = pt_gltf_alloc(to, 1, sizeof *to->root)))
        return false;
    to->root->type = PT_JSON_OBJECT;
    pt_json_assign(&to->edit, to->root, from ? from->root : NULL);
    return pt_gltf_index_tables(to) &&
           (to->views =
                pt_copy(arena, to->views, to->counts[PT_GLTF_VIEWS], sizeof *to->views, err)) &&
           (to->accessors = pt_copy(arena, to->accessors, to->counts[PT_GLTF_ACCESSORS],
                                    sizeof *to->accessors, err));
}
