#include "bake/path.h"

#include "base/file.h"
#include "base/suggest.h"
#include "graph/value.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum token { FRAME, NAME, UDIM, ATLAS, TOKENS };
static const char *const spellings[TOKENS] = {"{frame}", "{name}", "{udim}", "{atlas}"};

/* TOKENS if none starts here. */
static enum token token_at(const char *at)
{
    enum token token = 0;
    while (token < TOKENS && strncasecmp(at, spellings[token], strlen(spellings[token])) != 0)
        token++;
    return token;
}

static bool check_tokens(char *pattern, struct pt_error *err)
{
    for (char *at = pattern; (at = strchr(at, '{')); at++) {
        enum token token = token_at(at);
        if (token < TOKENS) {
            memcpy(at, spellings[token], strlen(spellings[token]));
            continue;
        }
        char wrong[40];
        snprintf(wrong, sizeof wrong, "%.*s", (int)strcspn(at, "}") + 1, at);
        struct pt_suggestion suggestion = {.wrong = wrong};
        for (int i = 0; i < TOKENS; i++)
            pt_suggestion_offer(&suggestion, spellings[i]);
        return pt_fail(err, PT_BAD_INPUT, "there is no path token %s%s", wrong,
                       pt_suggestion_advice(&suggestion));
    }
    return true;
}

/* Fails if the path leads out of its folder. */
static bool normalize(const char *path, char *pattern)
{
    if (path[0] == '/' || path[0] == '\\' || (path[0] && path[1] == ':' && strspn(path + 2, "/\\")))
        return false;
    char *end = pattern;
    for (size_t length; *path; path += length + (path[length] != '\0')) {
        length = strcspn(path, "/\\");
        if (length == 2 && !strncmp(path, "..", 2)) {
            if (end == pattern)
                return false;
            char *slash = strrchr(pattern, '/');
            end = slash ? slash : pattern;
            *end = '\0';
        } else if (length > 1 || (length == 1 && path[0] != '.')) {
            end += sprintf(end, "%s%.*s", end > pattern ? "/" : "", (int)length, path);
        }
    }
    return true;
}

char *pt_pattern_parse(struct pt_arena *arena, const char *path, struct pt_error *err)
{
    if (strlen(path) > PT_MAX_PATTERN_BYTES) {
        pt_fail(err, PT_BAD_INPUT, "the path \"%.60s...\" is longer than the limit of %d bytes",
                path, PT_MAX_PATTERN_BYTES);
        return NULL;
    }
    char *pattern = pt_alloc(arena, strlen(path) + 1, 1, err);
    if (!pattern)
        return NULL;
    if (!normalize(path, pattern)) {
        pt_fail(err, PT_BAD_INPUT,
                "\"%s\" leaves the output folder; give a path inside it, and the folder with -o",
                path);
        return NULL;
    }
    return check_tokens(pattern, err) ? pattern : NULL;
}

bool pt_pattern_has(const char *pattern, const char *token)
{
    return strstr(pattern, token) != NULL;
}

static char *refuse_name(const char *pattern, const char *name, const char *fault,
                         struct pt_error *err)
{
    pt_fail(err, PT_BAD_INPUT,
            "the path \"%s\" %s when {name} is \"%.60s\"; rename what gives that", pattern, fault,
            name);
    return NULL;
}

char *pt_pattern_expand(struct pt_arena *arena, const char *pattern, struct pt_tokens tokens,
                        struct pt_error *err)
{
    char frame[16], udim[16], path[PT_MAX_PATH_BYTES + 1];
    snprintf(frame, sizeof frame, "%04d", tokens.frame);
    snprintf(udim, sizeof udim, "%d", tokens.udim ? tokens.udim : PT_FIRST_UDIM);
    const char *const values[TOKENS] = {frame, tokens.name,
                                        tokens.udim == PT_ANY_UDIM ? "<UDIM>" : udim, "scene"};
    size_t length = snprintf(path, sizeof path, "%s", tokens.folder ? tokens.folder : "");
    for (const char *at = pattern; *at;) {
        enum token token = *at == '{' ? token_at(at) : TOKENS;
        const char *part = token < TOKENS ? values[token] : at;
        size_t size = token < TOKENS ? strlen(part) : 1 + strcspn(at + 1, "{");
        if (length + size > PT_MAX_PATH_BYTES)
            return refuse_name(pattern, tokens.name, "is too long", err);
        memcpy(path + length, part, size);
        length += size;
        at += token < TOKENS ? strlen(spellings[token]) : size;
    }
    path[length] = '\0';
    if (path[0] == '/' || strstr(path, "//"))
        return refuse_name(pattern, tokens.name, "has a folder without a name", err);
    return pt_copy(arena, path, length + 1, 1, err);
}

static const char *fill_in_atlas(struct pt_arena *arena, const char *pattern, const char *atlas,
                                 bool tiled, struct pt_error *err)
{
    const char *end = pt_path_extension(pattern);
    if (tiled && !strstr(pattern, spellings[UDIM]))
        pattern = pt_format(arena, err, "%.*s.{udim}%s", (int)(end - pattern), pattern, end);
    for (const char *at; pattern && atlas && (at = strstr(pattern, spellings[ATLAS]));)
        pattern = pt_format(arena, err, "%.*s%s%s", (int)(at - pattern), pattern, atlas,
                            at + strlen(spellings[ATLAS]));
    return pattern;
}

const char *pt_pattern_for_atlas(struct pt_arena *arena, const char *pattern, const char *atlas,
                                 bool tiled, struct pt_error *err)
{
    if (strstr(pattern, spellings[ATLAS]))
        return fill_in_atlas(arena, pattern, atlas, tiled, err);
    const char *end = pt_path_extension(pattern), *tile = strstr(pattern, "{udim}");
    /* Programs look for a tile's number last. */
    if (tile && tile > pt_path_name(pattern) && tile + strlen("{udim}") == end &&
        strchr("._", tile[-1]))
        end = tile - 1;
    return atlas ? pt_format(arena, err, "%.*s_%s%s", (int)(end - pattern), pattern, atlas, end)
                 : pattern;
}
