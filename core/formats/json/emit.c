#include "formats/json/emit.h"

#include "base/text.h"

static void write_string(FILE *stream, const char *text)
{
    putc('"', stream);
    while (*text) {
        int length = pt_utf8_length(text);
        if (!length || (unsigned char)*text < ' ')
            fprintf(stream, "\\u%04x", length ? (unsigned)*text : 0xfffdU);
        else
            fprintf(stream, *text == '"' || *text == '\\' ? "\\%.*s" : "%.*s", length, text);
        text += length ? length : 1;
    }
    putc('"', stream);
}

static void start_value(struct pt_json_writer *json, const char *key)
{
    if (json->depth)
        fprintf(json->stream, "%s\n%*s", json->after_value ? "," : "", 2 * json->depth, "");
    if (key) {
        write_string(json->stream, key);
        fputs(": ", json->stream);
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
        fprintf(json->stream, "\n%*s", 2 * json->depth, "");
    fprintf(json->stream, json->depth ? "%c" : "%c\n", bracket);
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
    start_value(json, key);
    fprintf(json->stream, "%.15g", number);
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
