#include "formats/json/emit.h"

#include "base/text.h"

#include <stdlib.h>

static void write_string(FILE *stream, const char *text)
{
    putc('"', stream);
    while (*text) {
        int length = pt_utf8_length(text);
        if (!length || (unsigned char)*text < ' ')
            fprintf(stream, "\\u%04x", length ? (unsigned)*text : 0xfffdU);
        else if (*text == '"' || *text == '\\')
            fprintf(stream, "\\%c", *text);
        else
            fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
    putc('"', stream);
}

static void break_line(const struct pt_json_writer *json)
{
    if (!json->compact)
        fprintf(json->stream, "\n%*s", 2 * json->depth, "");
}

static void start_value(struct pt_json_writer *json, const char *key)
{
    if (json->depth && json->after_value)
        putc(',', json->stream);
    if (json->depth)
        break_line(json);
    if (key) {
        write_string(json->stream, key);
        fputs(json->compact ? ":" : ": ", json->stream);
    }
    json->after_value = true;
}

void pt_emit_open(struct pt_json_writer *json, const char *key, char bracket)
{
    start_value(json, key);
    putc(bracket, json->stream);
    json->depth++;
    json->after_value = false;
}

void pt_emit_close(struct pt_json_writer *json, char bracket)
{
    json->depth--;
    if (json->after_value)
        break_line(json);
    putc(bracket, json->stream);
    if (!json->depth)
        break_line(json);
    json->after_value = true;
}

void pt_emit_text(struct pt_json_writer *json, const char *key, const char *text)
{
    start_value(json, key);
    if (text)
        write_string(json->stream, text);
    else
        fputs("null", json->stream);
}

void pt_emit_number(struct pt_json_writer *json, const char *key, double number)
{
    char text[32];
    int digits = 15;
    do
        snprintf(text, sizeof text, "%.*g", digits, number);
    while (digits++ < 17 && strtod(text, NULL) != number);
    pt_emit_raw(json, key, text);
}

void pt_emit_bool(struct pt_json_writer *json, const char *key, bool flag)
{
    pt_emit_raw(json, key, flag ? "true" : "false");
}

void pt_emit_raw(struct pt_json_writer *json, const char *key, const char *value)
{
    start_value(json, key);
    fputs(value, json->stream);
}

void pt_emit_tree(struct pt_json_writer *json, const struct pt_json *value)
{
    if (value->spelling) {
        start_value(json, value->key);
        fwrite(value->spelling, 1, value->spelling_length, json->stream);
    } else if (value->type == PT_JSON_NUMBER) {
        pt_emit_number(json, value->key, value->number);
    } else if (value->type == PT_JSON_BOOL) {
        pt_emit_bool(json, value->key, value->number != 0);
    } else if (value->type == PT_JSON_STRING || value->type == PT_JSON_NULL) {
        pt_emit_text(json, value->key, value->text);
    } else {
        pt_emit_open(json, value->key, value->type == PT_JSON_ARRAY ? '[' : '{');
        for (const struct pt_json *child = value->first; child; child = child->next)
            pt_emit_tree(json, child);
        pt_emit_close(json, value->type == PT_JSON_ARRAY ? ']' : '}');
    }
}

bool pt_json_print_compact(FILE *stream, const void *tree, struct pt_error *err)
{
    (void)err;
    pt_emit_tree(&(struct pt_json_writer){.stream = stream, .compact = true}, tree);
    return true;
}
