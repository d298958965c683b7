#include "formats/json/scan.h"

#include "base/limits.h"
#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct scanner {
    struct pt_arena *arena;
    struct pt_scan *scan;
    bool document;
    char *at;
    struct pt_place place; /* of `at` */
    struct pt_error *err;
};

static void advance(struct scanner *s, size_t bytes)
{
    for (; bytes; bytes--, s->at++) {
        if (*s->at == '\n')
            s->place = pt_at(s->place.file, s->place.line + 1, 1);
        else if ((*s->at & 0xc0) != 0x80)
            s->place.column++;
    }
}

static void blank(struct scanner *s, size_t bytes)
{
    char *from = s->at;
    advance(s, bytes);
    memset(from, ' ', bytes);
}

static bool skip_space(struct scanner *s)
{
    for (;;) {
        advance(s, strspn(s->at, " \t\n\r"));
        if (!strncmp(s->at, "\xc2\xa0", 2)) { /* a no-break space, as web pages give */
            blank(s, 2);
        } else if (!strncmp(s->at, "//", 2)) {
            blank(s, strcspn(s->at, "\n"));
        } else if (!strncmp(s->at, "/*", 2)) {
            const char *end = strstr(s->at + 2, "*/");
            if (!end)
                return pt_refuse(s->err, s->place, "this comment is never closed with */");
            blank(s, end + 2 - s->at);
        } else {
            return true;
        }
    }
}

static bool unexpected(struct scanner *s, const char *wanted)
{
    const char *at = s->at;
    if (!*at)
        return pt_refuse(s->err, s->place, "the text ends where %s should be; is it cut off?",
                         wanted);
    bool curly = !strncmp(at, "\xe2\x80", 2) && at[2] && strchr("\x98\x99\x9c\x9d\x9e", at[2]);
    if (curly || *at == '\'')
        return pt_refuse(s->err, s->place, "a %s quote; JSON needs straight double quotes (\")",
                         curly ? "curly" : "single");
    if (isdigit((unsigned char)*at) && at - s->scan->plain >= 2 && at[-1] == ',' &&
        isdigit((unsigned char)at[-2]))
        return pt_refuse(s->err, s->place, "a decimal comma; write numbers with a point, as 0.5");
    int length = 0;
    while (length < 32 && (isalnum((unsigned char)at[length]) || at[length] == '_'))
        length++;
    return pt_refuse(s->err, s->place, "expected %s, but found \"%.*s\"", wanted,
                     length ? length : pt_utf8_length(at), at);
}

static bool keep_place(struct scanner *s)
{
    struct pt_scan *scan = s->scan;
    const int limit = s->document ? PT_MAX_DOCUMENT_VALUES : PT_MAX_JSON_VALUES;
    if (scan->count == (size_t)limit)
        return pt_refuse(s->err, s->place, "more keys and values than the limit of %d", limit);
    if (!PT_RESERVE(s->arena, scan->tokens, scan->count + 1, s->err))
        return false;
    scan->tokens[scan->count++] = (struct pt_json_token){.line = s->place.line,
                                                         .column = s->place.column,
                                                         .offset = (uint32_t)(s->at - scan->plain)};
    return true;
}

static bool is_code(const char *at)
{
    bool hex = at[0] == '\\' && at[1] == 'u';
    for (int i = 2; hex && i < 6; i++)
        hex = isxdigit((unsigned char)at[i]);
    return hex;
}

/* The code of "\uXXXX"; 0 if that is not what stands there. */
static long escaped_code(const char *at)
{
    if (!is_code(at))
        return 0;
    return strtol((char[]){at[2], at[3], at[4], at[5], '\0'}, NULL, 16);
}

/* 0 for a bad one. */
static size_t escape_length(const char *at)
{
    if (at[1] && strchr("\"\\/bfnrt", at[1]))
        return 2;
    long code = escaped_code(at);
    if (code >> 10 == 0xd800 >> 10)
        return escaped_code(at + 6) >> 10 == 0xdc00 >> 10 ? 12 : 0;
    return code && code >> 10 != 0xdc00 >> 10 ? 6 : 0;
}

static bool scan_string(struct scanner *s)
{
    struct pt_place start = s->place;
    for (advance(s, 1); *s->at != '"';) {
        if (!*s->at || *s->at == '\n')
            return pt_refuse(s->err, start, "this string is not closed on its line; %s",
                             *s->at ? "end it with \", and write \\n for a line break"
                                    : "is the text cut off?");
        /* cJSON takes neither a zero nor half of a pair, and the spelling keeps them. */
        if (s->document && is_code(s->at) && !escape_length(s->at))
            memcpy(s->at + 2, (char[]){'f', 'f', 'f', 'd'}, 4);
        size_t length = *s->at == '\\' ? escape_length(s->at) : 1;
        if (!length && !strncmp(s->at, "\\u0000", 6))
            return pt_refuse(
                s->err, s->place,
                "a string cannot hold a zero character; remove this backslash and its code");
        if (!length)
            return pt_refuse(s->err, s->place,
                             "this backslash starts no valid escape; in a path write / or \\\\");
        advance(s, length);
    }
    advance(s, 1);
    return true;
}

static bool scan_number(struct scanner *s)
{
    char *end;
    double number = strtod(s->at, &end);
    size_t length = end - s->at;
    if (!length || length != strspn(s->at, "0123456789+-.eE") || length > 60)
        return pt_refuse(s->err, s->place, "\"%.*s\" is not a number",
                         (int)strcspn(s->at, ",]} \n"), s->at);
    if (!isfinite(number))
        return pt_refuse(s->err, s->place, "the number %.*s is too large", (int)length, s->at);
    advance(s, length);
    return true;
}

static bool scan_value(struct scanner *s, int depth);

static bool scan_key(struct scanner *s)
{
    if (*s->at != '"')
        return unexpected(s, "a key in double quotes");
    if (!keep_place(s) || !scan_string(s) || !skip_space(s))
        return false;
    if (*s->at != ':')
        return unexpected(s, "a colon");
    advance(s, 1);
    return true;
}

static bool scan_members(struct scanner *s, int depth)
{
    const int limit = s->document ? PT_MAX_DOCUMENT_DEPTH : PT_MAX_JSON_DEPTH;
    if (depth == limit)
        return pt_refuse(s->err, s->place, "nested deeper than the limit of %d", limit);
    char close = *s->at == '{' ? '}' : ']';
    advance(s, 1);
    if (!skip_space(s))
        return false;
    while (*s->at != close) {
        if ((close == '}' && !scan_key(s)) || !scan_value(s, depth + 1) || !skip_space(s))
            return false;
        if (*s->at == close)
            break;
        if (*s->at != ',')
            return unexpected(s, close == '}' ? "a comma or }" : "a comma or ]");
        char *comma = s->at;
        advance(s, 1);
        if (!skip_space(s))
            return false;
        if (*s->at == close)
            *comma = ' ';
    }
    advance(s, 1);
    return true;
}

static bool scan_value(struct scanner *s, int depth)
{
    if (!skip_space(s) || !keep_place(s))
        return false;
    s->scan->value_count++;
    if (*s->at == '{' || *s->at == '[')
        return scan_members(s, depth);
    if (*s->at == '"' || *s->at == '-' || isdigit((unsigned char)*s->at)) {
        const char *start = s->at;
        bool ok = *start == '"' ? scan_string(s) : scan_number(s);
        s->scan->tokens[s->scan->count - 1].length = (uint32_t)(s->at - start);
        return ok;
    }
    static const char *const words[] = {"true", "false", "null"};
    for (size_t i = 0; i < PT_COUNT(words); i++) {
        size_t length = strlen(words[i]);
        if (!strncasecmp(s->at, words[i], length) && !isalnum((unsigned char)s->at[length])) {
            memcpy(s->at, words[i], length);
            advance(s, length);
            return true;
        }
    }
    return unexpected(s, "a value");
}

bool pt_json_scan(struct pt_arena *arena, const struct pt_file *file, bool document,
                  struct pt_scan *scan, struct pt_error *err)
{
    *scan = (struct pt_scan){.plain = pt_copy(arena, file->data, file->size + 1, 1, err)};
    struct scanner s = {arena, scan, document, scan->plain, {file->path, 1, 1}, err};
    return scan->plain && scan_value(&s, 0) && skip_space(&s) &&
           (!*s.at || unexpected(&s, "nothing more"));
}
