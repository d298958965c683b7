#include "formats/json/parse.h"

#include "formats/json/scan.h"

#include <cJSON.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct json_builder {
    struct pt_arena *arena;
    const struct pt_file *file;
    bool document;
    const struct pt_json_token *next_token;
    struct pt_json *next_value;
    struct pt_error *err;
};

static bool refuse_twice(const struct pt_json *member, const struct pt_json *earlier,
                         struct pt_error *err)
{
    return pt_refuse(err, member->key_place,
                     "duplicate key \"%s\": it also stands on line %d; remove one", member->key,
                     earlier->key_place.line);
}

static int by_key_and_place(const void *a, const void *b)
{
    const struct pt_json *first = a, *second = b;
    int order = strcmp(first->key, second->key);
    if (!order)
        order = first->key_place.line - second->key_place.line;
    return order ? order : first->key_place.column - second->key_place.column;
}

static bool check_keys(struct json_builder *p, const struct pt_json *object)
{
    struct pt_json *sorted = PT_NEW(p->arena, struct pt_json, object->count, p->err);
    if (!sorted)
        return false;
    size_t count = 0;
    for (const struct pt_json *member = object->first; member; member = member->next)
        sorted[count++] = *member;
    qsort(sorted, count, sizeof *sorted, by_key_and_place);
    for (size_t i = 1; i < count; i++)
        if (!strcmp(sorted[i].key, sorted[i - 1].key))
            return refuse_twice(&sorted[i], &sorted[i - 1], p->err);
    pt_free(sorted);
    return true;
}

static enum pt_json_type type_of(const cJSON *item)
{
    return cJSON_IsObject(item)   ? PT_JSON_OBJECT
           : cJSON_IsArray(item)  ? PT_JSON_ARRAY
           : cJSON_IsString(item) ? PT_JSON_STRING
           : cJSON_IsNumber(item) ? PT_JSON_NUMBER
           : cJSON_IsBool(item)   ? PT_JSON_BOOL
                                  : PT_JSON_NULL;
}

static struct pt_place place_of(const struct json_builder *p, const struct pt_json_token *token)
{
    return pt_at(p->file->path, token->line, token->column);
}

/* cJSON's items and the scanner's tokens come in the same order. */
static struct pt_json *pair(struct json_builder *p, const cJSON *item, struct pt_json *parent)
{
    struct pt_json *value = p->next_value++;
    const struct pt_json_token *key = item->string ? p->next_token++ : p->next_token;
    const struct pt_json_token *token = p->next_token++;
    *value = (struct pt_json){
        .type = type_of(item),
        .key = item->string,
        .key_place = place_of(p, key),
        .place = place_of(p, token),
        .text = item->valuestring,
        .number = cJSON_IsBool(item) ? cJSON_IsTrue(item) : item->valuedouble,
        .spelling = p->document && token->length ? p->file->data + token->offset : NULL,
        .spelling_length = (int)token->length,
        .parent = parent,
    };
    struct pt_json **end = &value->first;
    for (const cJSON *child = item->child; child; child = child->next, end = &(*end)->next) {
        value->count++;
        if (!(value->last = *end = pair(p, child, value)))
            return NULL;
    }
    return value->type != PT_JSON_OBJECT || p->document || check_keys(p, value) ? value : NULL;
}

static void release_tree(void *memory)
{
    cJSON_Delete(*(cJSON **)memory);
}

static struct pt_json *parse(struct pt_arena *arena, const struct pt_file *file, bool document,
                             struct pt_error *err)
{
    /* cJSON writes to a global as it parses. */
    static pthread_mutex_t parsing = PTHREAD_MUTEX_INITIALIZER;
    struct pt_scan scan;
    cJSON **tree = PT_NEW(arena, cJSON *, 1, err);
    if (!tree || !pt_json_scan(arena, file, document, &scan, err))
        return NULL;
    pthread_mutex_lock(&parsing);
    *tree = cJSON_Parse(scan.plain);
    pthread_mutex_unlock(&parsing);
    pt_on_free(tree, release_tree);
    pt_free(scan.plain);
    struct json_builder builder = {
        .arena = arena, .file = file, .document = document, .next_token = scan.tokens, .err = err};
    bool ok =
        (*tree || pt_fail(err, PT_FAILED, "out of memory while reading \"%s\"", file->path)) &&
        (builder.next_value = PT_NEW(arena, struct pt_json, scan.value_count, err));
    struct pt_json *root = ok ? pair(&builder, *tree, NULL) : NULL;
    pt_free(scan.tokens);
    return root;
}

struct pt_json *pt_json_parse(struct pt_arena *arena, const struct pt_file *file,
                              struct pt_error *err)
{
    return parse(arena, file, false, err);
}

struct pt_json *pt_json_parse_document(struct pt_arena *arena, const struct pt_file *file,
                                       struct pt_error *err)
{
    return parse(arena, file, true, err);
}

struct pt_json *pt_json_member(const struct pt_json *object, const char *key)
{
    struct pt_json *member = object && object->type == PT_JSON_OBJECT ? object->first : NULL;
    while (member && strcasecmp(member->key, key) != 0)
        member = member->next;
    return member;
}

bool pt_json_check_spelled_once(const struct pt_json *object, const struct pt_json *member,
                                struct pt_error *err)
{
    const struct pt_json *first = pt_json_member(object, member->key);
    return first == member || refuse_twice(member, first, err);
}

const char *pt_json_type_name(const struct pt_json *value)
{
    static const char *const names[] = {"null",     "true or false", "a number",
                                        "a string", "a list",        "an object"};
    return names[value->type];
}
