#include "formats/gltf/uri.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define DIGITS "0123456789"

static const char local[] = "file:///";

enum pt_uri_kind pt_uri_kind(const char *uri)
{
    if (!strncasecmp(uri, "data:", 5))
        return PT_URI_DATA;
    size_t scheme = strspn(uri, LETTERS DIGITS "+-.");
    bool remote = !strncmp(uri, "//", 2) || (scheme > 1 && !strncmp(uri + scheme, "://", 3));
    return remote && strncasecmp(uri, local, sizeof local - 1) != 0 ? PT_URI_REMOTE : PT_URI_FILE;
}

/* Turns each %XX into its byte, where it is, and returns the length. */
static size_t unescape(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            *out++ = (char)strtol((char[]){at[1], at[2], 0}, NULL, 16);
            at += 2;
        } else {
            *out++ = *at;
        }
    }
    *out = '\0';
    return out - text;
}

char *pt_uri_path(struct pt_arena *arena, const char *neighbour, const char *uri,
                  struct pt_error *err)
{
    uri += strncasecmp(uri, local, sizeof local - 1) ? 0 : sizeof local - 2;
    char *plain = pt_format(arena, err, "%s", uri);
    if (!plain)
        return NULL;
    unescape(plain);
    char *path = pt_path_beside(arena, neighbour, plain, err);
    char *literal = path ? pt_path_beside(arena, neighbour, uri, err) : NULL;
    if (!literal)
        return NULL;
    pt_path_mend_slashes(path);
    /* Some exporters do not escape a name that has % in it. */
    return access(path, F_OK) && !access(literal, F_OK) ? literal : path;
}

static bool decode_base64(const char *text, uint8_t *out, size_t *size, struct pt_error *err)
{
    static const char alphabet[] = LETTERS DIGITS "+/";
    uint8_t values[256] = {0}; /* plus one */
    for (uint8_t i = 0; i < 64; i++)
        values[(uint8_t)alphabet[i]] = i + 1;
    uint32_t bits = 0;
    int count = 0;
    *size = 0;
    for (const char *at = text; *at; at++) {
        if (!values[(uint8_t)*at]) {
            if (!strchr("= \n\r", *at))
                return pt_fail(err, PT_BAD_INPUT, "its base64 is damaged at character %zu",
                               (size_t)(at - text) + 1);
            continue;
        }
        bits = (bits & 0xffff) << 6 | (values[(uint8_t)*at] - 1U);
        if ((count += 6) >= 8)
            out[(*size)++] = (uint8_t)(bits >> (count -= 8));
    }
    return true;
}

bool pt_uri_data(struct pt_arena *arena, const char *uri, struct pt_file *data,
                 struct pt_error *err)
{
    static const char mark[] = ";base64,";
    const size_t mark_length = sizeof mark - 1;
    const char *body = strchr(uri, ',');
    if (!body)
        return pt_fail(err, PT_BAD_INPUT, "a data: URI needs a comma before its data");
    body++;
    bool base64 =
        (size_t)(body - uri) >= mark_length && !strncasecmp(body - mark_length, mark, mark_length);
    char *bytes = base64 ? pt_alloc(arena, strlen(body) / 4 * 3 + 4, 1, err)
                         : pt_format(arena, err, "%s", body);
    *data = (struct pt_file){.data = bytes, .size = bytes && !base64 ? unescape(bytes) : 0};
    return bytes && (!base64 || decode_base64(body, (uint8_t *)bytes, &data->size, err));
}

char *pt_uri_of_path(struct pt_arena *arena, const char *path, struct pt_error *err)
{
    char *uri = pt_alloc(arena, 3 * strlen(path) + 1, 1, err);
    for (char *out = uri; uri && *path; path++) {
        if (strchr(LETTERS DIGITS "-._~/", *path))
            *out++ = *path;
        else
            out += snprintf(out, 4, "%%%02X", (unsigned char)*path);
    }
    return uri;
}
