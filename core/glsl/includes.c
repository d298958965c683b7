#include "glsl/includes.h"

#include "base/embedded.h"
#include "base/limits.h"
#include "base/text.h"
#include "base/texts.h"
#include "glsl/token.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_FILES = 256 };

struct joiner {
    struct pt_node *node;
    char *text;
    size_t length;
    struct pt_place *places;
    int *source_lines, line_count;
    struct pt_texts seen; /* by their real paths */
    struct pt_error *err;
};

/* The lines from `from` to `to`, of which the first has the number `*line`. */
static bool add_lines(struct joiner *joiner, const struct pt_code *code, const char *from,
                      const char *to, int *line)
{
    struct pt_arena *arena = joiner->node->arena;
    while (from < to) {
        const size_t length = strcspn(from, "\n");
        if (!PT_RESERVE(arena, joiner->text, joiner->length + length + 2, joiner->err) ||
            !PT_RESERVE(arena, joiner->places, joiner->line_count + 1, joiner->err) ||
            !PT_RESERVE(arena, joiner->source_lines, joiner->line_count + 1, joiner->err))
            return false;
        joiner->length =
            stpcpy(mempcpy(joiner->text + joiner->length, from, length), "\n") - joiner->text;
        joiner->source_lines[joiner->line_count] = code->place_count ? *line : 0;
        joiner->places[joiner->line_count++] = pt_code_place(code, *line);
        *line += 1;
        from += length + 1;
    }
    return true;
}

static bool add_code(struct joiner *joiner, const struct pt_code *code);

static bool is_new(struct joiner *joiner, const char *path, bool *fresh)
{
    char real[PATH_MAX];
    const size_t before = joiner->seen.count;
    const bool ok = pt_texts_add_once(joiner->node->arena, &joiner->seen,
                                      realpath(path, real) ? real : path, joiner->err);
    *fresh = joiner->seen.count > before;
    return ok;
}

static bool add_file(struct joiner *joiner, const char *path, struct pt_place place)
{
    struct pt_node *node = joiner->node;
    struct pt_file file;
    bool fresh = false;
    if (joiner->seen.count == MOST_FILES || joiner->length > PT_MAX_PRESET_BYTES)
        return pt_refuse(joiner->err, place,
                         "the GLSL includes more than the limit of %d files, or of 16 MB",
                         MOST_FILES);
    if (!is_new(joiner, path, &fresh))
        return false;
    if (!fresh)
        return true;
    if (!pt_file_read(node->arena, path, PT_MAX_PRESET_BYTES, &file, joiner->err))
        return pt_locate(joiner->err, place);
    return pt_node_depend(node, path, true, joiner->err) &&
           pt_text_decode(node->arena, &file, joiner->err) &&
           add_code(joiner, &(struct pt_code){.text = file.data, .file = file.path});
}

/* The name in quotes, if the token is the # of an #include at the start of its line; else empty. */
static struct pt_token included_by(const char *text, struct pt_token token, const char **line)
{
    for (*line = token.at; *line > text && strchr(" \t", (*line)[-1]);)
        --*line;
    const struct pt_token word = pt_token_next(token), quote = pt_token_next(word);
    const bool includes = (*line == text || (*line)[-1] == '\n') && pt_token_is(word, "include") &&
                          pt_token_is(quote, "\"");
    return (struct pt_token){.at = quote.at + includes,
                             .length = includes ? strcspn(quote.at + 1, "\"\n") : 0};
}

static bool add_code(struct joiner *joiner, const struct pt_code *code)
{
    struct pt_arena *arena = joiner->node->arena;
    const char *done = code->text, *start;
    int line = 1;
    for (struct pt_token token = pt_token_first(done); token.length; token = pt_token_next(token)) {
        const struct pt_token quoted =
            pt_token_is(token, "#") ? included_by(code->text, token, &start) : (struct pt_token){0};
        if (!quoted.length)
            continue;
        char *name = pt_format(arena, joiner->err, "%.*s", (int)quoted.length, quoted.at);
        if (!name || !add_lines(joiner, code, done, start, &line))
            return false;
        pt_path_mend_slashes(name);
        const struct pt_place place = pt_code_place(code, line);
        const char *path = pt_path_beside(arena, place.line ? place.file : "", name, joiner->err);
        const bool builtin = pt_embedded("shaders/", name);
        if (!path || (!builtin && !add_file(joiner, path, place)))
            return false;
        if (builtin && !access(path, F_OK))
            pt_say(joiner->node->graph->monitor, PT_WARNING, place,
                   "this is the built-in \"%s\"; for your own file of that name, write \"./%s\"",
                   name, name);
        done = builtin ? start : quoted.at + quoted.length + (quoted.at[quoted.length] == '"');
    }
    return add_lines(joiner, code, done, done + strlen(done), &line);
}

bool pt_glsl_join(struct pt_node *node, const struct pt_code *parts, int count, struct pt_code *out,
                  struct pt_error *err)
{
    struct joiner joiner = {.node = node, .err = err};
    for (const struct pt_code *part = parts; part < parts + count; part++) {
        bool fresh = true;
        if ((part->file && !is_new(&joiner, part->file, &fresh)) ||
            (part->text && fresh && !add_code(&joiner, part)))
            return false;
    }
    if (joiner.text)
        *out = (struct pt_code){.text = joiner.text,
                                .file = out->file,
                                .places = joiner.places,
                                .place_count = joiner.line_count,
                                .source_lines = joiner.source_lines};
    return true;
}
