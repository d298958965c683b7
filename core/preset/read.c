#include "preset/read.h"

#include "base/embedded.h"
#include "base/suggest.h"
#include "preset/read_keys.h"
#include "preset/values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Every OpenGL 4.5 device has room for this many vectors. */
enum { MAX_UNIFORMS = 256 };

static bool read_value(struct pt_reader *reader, const struct pt_json *value, const char *name,
                       const struct pt_param *param, void *field);

static bool read_path(struct pt_reader *reader, const struct pt_json *value, const char *name,
                      const char **path)
{
    if (!pt_read_text(value, name, path, reader->err))
        return false;
    if (!**path)
        return pt_refuse(reader->err, value->place, "\"%s\" is empty; name a file", name);
    if (pt_builtin_name(*path))
        return true;
    if (value->argument && !(*path = pt_path_from_home(reader->arena, *path, reader->err)))
        return false;
    char *whole =
        pt_path_beside(reader->arena, value->argument ? "" : value->place.file, *path, reader->err);
    if (whole)
        pt_path_mend_slashes(whole);
    *path = whole;
    return whole != NULL;
}

/* NULL after the last. */
static const char *next_line(const char *line)
{
    const char *end = strchr(line, '\n');
    return end ? end + 1 : NULL;
}

/* A string, or a list of strings that are its lines. */
static bool read_code(struct pt_reader *reader, const struct pt_json *value, const char *name,
                      struct pt_code *code)
{
    bool listed = value->type == PT_JSON_ARRAY && value->count;
    struct pt_place *places = NULL;
    char *text = NULL;
    size_t length = 0;
    for (const struct pt_json *item = listed ? value->first : value; item;
         item = listed ? item->next : NULL) {
        const char *part;
        if (!pt_read_text(item, name, &part, reader->err) ||
            !PT_RESERVE(reader->arena, text, length + strlen(part) + 2, reader->err))
            return false;
        length = stpcpy(stpcpy(text + length, part), "\n") - text;
        for (const char *line = part; line; line = next_line(line)) {
            if (!PT_RESERVE(reader->arena, places, code->place_count + 1, reader->err))
                return false;
            places[code->place_count++] = item->place;
        }
    }
    code->text = text;
    code->places = places;
    return true;
}

static bool read_input(struct pt_reader *reader, const struct pt_json *value, const char *name,
                       const struct pt_param *param, struct pt_input *input)
{
    *input = (struct pt_input){.place = value->place, .param = param};
    struct pt_input **end = reader->inputs;
    while (*end)
        end = &(*end)->next;
    *end = input;
    return pt_read_text(value, name, &input->reference, reader->err);
}

static bool is_identifier(const char *name)
{
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_')
        length++;
    return length && length < 64 && !name[length] && !isdigit((unsigned char)name[0]);
}

static bool read_uniform(struct pt_reader *reader, const struct pt_json *value,
                         struct pt_uniform *uniform)
{
    if (!is_identifier(value->key))
        return pt_refuse(reader->err, value->key_place,
                         "\"%s\" cannot name a uniform; use letters, digits and _", value->key);
    const struct pt_json *keys =
        pt_json_is_keys(value) ? pt_json_member(value, "keys")->first : NULL;
    const struct pt_json *sample = keys && keys->count > 1 ? keys->first->next : value;
    const bool listed = sample->type == PT_JSON_ARRAY;
    *uniform = (struct pt_uniform){.name = value->key,
                                   .place = value->place,
                                   .count = listed ? sample->count : 1,
                                   .boolean = value->type == PT_JSON_BOOL,
                                   .exact = value->number};
    if (value->type == PT_JSON_NUMBER || uniform->boolean)
        return true;
    if (listed && (sample->count < 2 || sample->count > 4))
        return pt_refuse_type(sample, value->key, "a number, or a list of 2 to 4", reader->err);
    const struct pt_param shape = {
        .type = PT_PARAM_FLOATS, .size = uniform->count * sizeof(float), .keyed = true};
    return read_value(reader, value, value->key, &shape, uniform->numbers);
}

static bool read_uniforms(struct pt_reader *reader, const struct pt_json *value, const char *name,
                          struct pt_list *list)
{
    if (value->type != PT_JSON_OBJECT)
        return pt_refuse_type(value, name, "an object of names and values", reader->err);
    if (value->count > MAX_UNIFORMS)
        return pt_refuse(reader->err, value->place, "%d uniforms are more than the limit of %d",
                         value->count, MAX_UNIFORMS);
    struct pt_uniform *uniforms =
        PT_NEW(reader->arena, struct pt_uniform, value->count, reader->err);
    list->items = uniforms;
    bool ok = uniforms;
    for (const struct pt_json *member = value->first; ok && member; member = member->next)
        ok = read_uniform(reader, member, &uniforms[list->count++]);
    return ok;
}

/* An object, or true for one with all its defaults. A group that is off has its defaults too. */
static bool read_group(struct pt_reader *reader, const struct pt_json *value, const char *name,
                       const struct pt_param *param, bool *on)
{
    const struct pt_fields tables[] = {{param->fields, on}, {0}};
    *on = value->type == PT_JSON_OBJECT;
    if (*on)
        return pt_read_object(reader, value, name, tables, NULL);
    if (!pt_read_bool(value, name, on, reader->err))
        return pt_refuse_type(value, name, "an object, true or false", reader->err);
    struct pt_json empty = {.type = *on ? PT_JSON_OBJECT : PT_JSON_NULL, .place = value->place};
    return pt_read_object(reader, &empty, name, tables, NULL);
}

static bool read_list(struct pt_reader *reader, const struct pt_json *value, const char *name,
                      const struct pt_param *param, struct pt_list *list)
{
    bool listed = value->type == PT_JSON_ARRAY;
    list->count = listed ? value->count : 1;
    if (list->count < param->min || list->count > param->max)
        return pt_refuse(reader->err, value->place, "\"%s\" has %d items, but takes from %g to %g",
                         name, list->count, param->min, param->max);
    list->items = pt_alloc(reader->arena, list->count, param->item->size, reader->err);
    bool ok = list->items;
    const struct pt_json *item = listed ? value->first : value;
    for (int i = 0; ok && i < list->count; i++, item = item->next)
        ok = (item->type == PT_JSON_NULL && param->item->absent) ||
             read_value(reader, item, name, param->item,
                        (char *)list->items + i * param->item->size);
    return ok;
}

static bool has_keyed_items(const struct pt_json *value, const struct pt_param *param)
{
    const struct pt_json *item =
        value->type == PT_JSON_ARRAY && value->count == pt_param_components(param) ? value->first
                                                                                   : NULL;
    while (item && !pt_json_is_keys(item))
        item = item->next;
    return item != NULL;
}

static bool read_components(struct pt_reader *reader, const struct pt_json *value, const char *name,
                            const struct pt_param *param, float *field)
{
    struct pt_param one = *param;
    one.type = PT_PARAM_FLOAT;
    one.size = sizeof *field;
    bool ok = true;
    for (const struct pt_json *item = value->first; ok && item; item = item->next)
        ok = read_value(reader, item, name, &one, field++);
    return ok;
}

static bool read_value(struct pt_reader *reader, const struct pt_json *value, const char *name,
                       const struct pt_param *param, void *field)
{
    if (!reader->in_default) {
        struct pt_given given = {field, value->place, *reader->given};
        if (!(*reader->given = pt_copy(reader->arena, &given, 1, sizeof given, reader->err)))
            return false;
    }
    if (pt_json_is_keys(value) && param->type < PT_PARAM_UNIFORMS)
        return pt_read_keys(reader, value, name, param, field);
    if (param->type == PT_PARAM_FLOATS && has_keyed_items(value, param))
        return read_components(reader, value, name, param, field);
    switch (param->type) {
    case PT_PARAM_BOOL:
        return pt_read_bool(value, name, field, reader->err);
    case PT_PARAM_CHOICE:
        return pt_read_choice(value, name, param->choices, field, reader->err);
    case PT_PARAM_COLOR:
        return pt_read_color(value, name, field, reader->err);
    case PT_PARAM_RAMP:
        return pt_read_ramp(value, name, field, reader->err);
    case PT_PARAM_TEXT:
        return pt_read_text(value, name, field, reader->err);
    case PT_PARAM_FILE:
        return read_path(reader, value, name, field);
    case PT_PARAM_CODE:
        return read_code(reader, value, name, field);
    case PT_PARAM_INPUT:
        return read_input(reader, value, name, param, field);
    case PT_PARAM_UNIFORMS:
        return read_uniforms(reader, value, name, field);
    case PT_PARAM_GROUP:
        return read_group(reader, value, name, param, field);
    case PT_PARAM_LIST:
        return read_list(reader, value, name, param, field);
    default:
        return pt_read_numbers(value, name, param, field, reader->err);
    }
}

/* Most defaults are one number, truth or word, and parsing them was half the cost of planning a
 * job. False for any other. */
static bool is_simple(const char *text, const struct pt_param *param, struct pt_json *value)
{
    *value = (struct pt_json){PT_JSON_BOOL, .number = !strcmp(text, "true")};
    if (value->number != 0 || !strcmp(text, "false"))
        return true;
    for (const char *const *choice = param->choices; choice && *choice && text[0] == '"';
         choice++) {
        size_t length = strlen(*choice);
        *value = (struct pt_json){PT_JSON_STRING, .text = *choice};
        if (!strncmp(text + 1, *choice, length) && text[1 + length] == '"')
            return true;
    }
    char *end;
    *value = (struct pt_json){PT_JSON_NUMBER, .number = strtod(text, &end)};
    return !*end;
}

static bool read_default(const struct pt_reader *reader, const struct pt_param *param, void *field)
{
    const char *text = param->def ? param->def : param->type == PT_PARAM_GROUP ? "false" : NULL;
    if (!text)
        return true;
    struct pt_reader inner = *reader;
    inner.in_default = true;
    struct pt_file file = {"(default)", text, strlen(text)};
    struct pt_json simple;
    const struct pt_json *value = is_simple(text, param, &simple)
                                      ? &simple
                                      : pt_json_parse(reader->arena, &file, reader->err);
    return value && read_value(&inner, value, param->name, param, field);
}

static bool check_key(const struct pt_json *member, const char *owner,
                      const struct pt_fields *tables, const char *const *others,
                      struct pt_error *err)
{
    for (const struct pt_fields *fields = tables; fields->base; fields++)
        if (pt_param_find(fields->table, member->key))
            return true;
    struct pt_suggestion suggestion = {.wrong = member->key};
    for (; others && *others; others++) {
        if (!strcasecmp(*others, member->key))
            return true;
        pt_suggestion_offer(&suggestion, *others);
    }
    for (; tables->base; tables++)
        for (const struct pt_param *param = tables->table; param && param->name; param++)
            pt_suggestion_offer(&suggestion, param->name);
    return pt_refuse(err, member->key_place, "%s has no parameter \"%.60s\"%s", owner, member->key,
                     pt_suggestion_advice(&suggestion));
}

bool pt_read_object(struct pt_reader *reader, const struct pt_json *object, const char *owner,
                    const struct pt_fields *tables, const char *const *others)
{
    for (const struct pt_json *member = object->first; member; member = member->next)
        if (!check_key(member, owner, tables, others, reader->err) ||
            !pt_json_check_spelled_once(object, member, reader->err))
            return false;
    for (; tables->base; tables++) {
        for (const struct pt_param *param = tables->table; param && param->name; param++) {
            void *field = (char *)tables->base + param->offset;
            const struct pt_json *value = pt_json_member(object, param->name);
            bool given = value && value->type != PT_JSON_NULL;
            if (!given && param->required && object->type == PT_JSON_OBJECT)
                return pt_refuse(reader->err, object->place, "%s needs \"%s\": %s", owner,
                                 param->name, param->help);
            if (given ? !read_value(reader, value, param->name, param, field)
                      : !read_default(reader, param, field))
                return false;
        }
    }
    return true;
}
