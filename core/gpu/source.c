#include "gpu/source.h"

#include "base/embedded.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Drivers differ on whether they report #line's source number, so the line number alone tells the
 * file: each of ours has a range of its own, and the user's code has all that follow. */
enum { LINES_PER_FILE = 10000, USER_LINES = PT_MAX_INCLUDES * LINES_PER_FILE };

enum { MAX_NAME_BYTES = 127 };

static bool append(struct pt_source *source, const char *text, size_t length, struct pt_error *err)
{
    if (!PT_RESERVE(source->arena, source->text, source->length + length + 2, err))
        return false;
    memcpy(source->text + source->length, text, length);
    source->length += length;
    source->text[source->length++] = '\n';
    source->text[source->length] = '\0';
    return true;
}

static bool number_next_line(struct pt_source *source, int number, struct pt_error *err)
{
    char line[32];
    return append(source, line, snprintf(line, sizeof line, "#line %d", number), err);
}

static bool append_defines(struct pt_source *source, const char *defines, struct pt_error *err)
{
    while (defines && *(defines += strspn(defines, " "))) {
        int length = (int)strcspn(defines, " ");
        char *line = pt_format(source->arena, err, "#define %.*s", length, defines);
        if (!line)
            return false;
        char *equals = strchr(line, '=');
        if (equals)
            *equals = ' ';
        if (!append(source, line, strlen(line), err))
            return false;
        defines += length;
    }
    return true;
}

static bool append_text(struct pt_source *source, const char *text, int first_line,
                        struct pt_error *err);

static bool include(struct pt_source *source, const char *name, struct pt_error *err)
{
    const struct pt_file *file = pt_embedded("shaders/", name);
    if (!file)
        return pt_fail(err, source->code ? PT_BAD_INPUT : PT_FAILED,
                       "there is no built-in shader file \"%s\"", name);
    for (int i = 0; i < source->file_count; i++)
        if (source->files[i] == file)
            return true;
    if (source->file_count == PT_MAX_INCLUDES)
        return pt_fail(err, PT_BAD_INPUT, "a shader may include at most %d files", PT_MAX_INCLUDES);
    source->files[source->file_count] = file;
    return append_text(source, file->data, source->file_count++ * LINES_PER_FILE + 1, err);
}

/* What follows `#word` if the line is that directive, or else NULL. */
static const char *directive(const char *line, const char *word)
{
    line += strspn(line, " \t");
    if (*line++ != '#')
        return NULL;
    line += strspn(line, " \t");
    if (strncmp(line, word, strlen(word)) != 0)
        return NULL;
    line += strlen(word);
    return line + strspn(line, " \t");
}

/* False unless the line is an #include of a name in quotes. */
static bool read_include(const char *line, char name[MAX_NAME_BYTES + 1])
{
    const char *quoted = directive(line, "include");
    if (!quoted || *quoted++ != '"')
        return false;
    snprintf(name, MAX_NAME_BYTES + 1, "%.*s", (int)strcspn(quoted, "\"\n"), quoted);
    for (char *slash = name; (slash = strchr(slash, '\\'));)
        *slash = '/';
    return true;
}

/* Whether a block comment is open at the end of the line, given whether one was at its start. */
static bool ends_in_comment(const char *line, size_t length, bool open)
{
    const char *end = line + length;
    for (const char *at = line; (at = memchr(at, open ? '*' : '/', end - at)); at++) {
        if (!open && at[1] == '/')
            break;
        if (at[1] == (open ? '/' : '*')) {
            open = !open;
            at++;
        }
    }
    return open;
}

static bool append_text(struct pt_source *source, const char *text, int first_line,
                        struct pt_error *err)
{
    bool ok = number_next_line(source, first_line, err), in_comment = false;
    for (int number = first_line; ok && *text; number++) {
        size_t length = strcspn(text, "\n");
        char name[MAX_NAME_BYTES + 1];
        bool includes = !in_comment && read_include(text, name);
        bool replaced = includes || (!in_comment && directive(text, "version"));
        in_comment = ends_in_comment(text, length, in_comment);
        if (includes)
            ok = include(source, name, err) && number_next_line(source, number + !in_comment, err);
        /* A comment that starts on a line that we replace must still start. */
        if (ok && replaced && (in_comment || !includes))
            ok = append(source, "/*", in_comment ? 2 : 0, err);
        else if (!replaced)
            ok = append(source, text, length, err);
        if (!ok && number > USER_LINES)
            pt_error_place(err, pt_code_place(source->code, number - USER_LINES));
        text += length + (text[length] == '\n');
    }
    return ok;
}

bool pt_source_assemble(struct pt_arena *arena, const char *shader, const char *defines,
                        const struct pt_code *code, struct pt_source *source, struct pt_error *err)
{
    static const char version[] = "#version 450 core";
    *source = (struct pt_source){.arena = arena, .code = code};
    if (!append(source, version, sizeof version - 1, err) ||
        !append_defines(source, defines, err) || !include(source, shader, err))
        return false;
    if (code && code->prelude && !append(source, code->prelude, strlen(code->prelude), err))
        return false;
    return !code || append_text(source, code->text, USER_LINES + 1, err);
}

struct complaint {
    int line; /* 0 if the log gives none */
    const char *words;
    int length;
};

/* Takes the first error from a log of Mesa's "0:12(5): error: words", NVIDIA's
 * "0(12) : error C1008: words" or others' "ERROR: 0:12: words". Columns are left, since they count
 * the preprocessor's output. */
static struct complaint first_complaint(const char *log)
{
    const char *error = strcasestr(log, "error"), *start = error ? error : log;
    while (start > log && start[-1] != '\n')
        start--;
    const char *end = start + strcspn(start, "\n"), *words = start;
    if (!strncasecmp(words, "error: ", 7))
        words += 7;
    struct complaint complaint = {0};
    const char *after = words + strspn(words, "0123456789");
    if (after > words && (*after == ':' || *after == '(') && isdigit((unsigned char)after[1])) {
        long line = strtol(after + 1, NULL, 10); /* the user's own #line can make it anything */
        complaint.line = line <= INT_MAX ? (int)line : 0;
        const char *colon = strstr(error && error > after ? error : after, ": ");
        words = colon && colon < end ? colon + 2 : words;
    }
    complaint.words = words;
    complaint.length = (int)(end - words);
    return complaint;
}

void pt_source_blame(const struct pt_source *source, const char *log, struct pt_error *err)
{
    struct complaint complaint = first_complaint(log);
    const struct pt_code *code = source->code;
    if (!code) {
        int file = complaint.line / LINES_PER_FILE;
        const char *path = source->files[file < source->file_count ? file : 0]->path;
        pt_error_set(err, PT_FAILED, pt_at(path, complaint.line % LINES_PER_FILE, 0),
                     "the driver refuses a built-in shader: %.*s", complaint.length,
                     complaint.words);
        return;
    }
    int line = complaint.line > USER_LINES ? complaint.line - USER_LINES : 0;
    char within[48] = "";
    const int own =
        !line || !code->place_count ? 0
        : code->source_lines
            ? code->source_lines[(line < code->place_count ? line : code->place_count) - 1]
            : line;
    if (own)
        snprintf(within, sizeof within, " (line %d of the source)", own);
    pt_refuse(err, pt_code_place(code, line), "%.*s%s", complaint.length, complaint.words, within);
}

static bool has_word(const char *line, const char *end, const char *word)
{
    const size_t length = strlen(word);
    for (const char *at = line; (at = memmem(at, end - at, word, length)); at++)
        if ((at == line || !(isalnum((unsigned char)at[-1]) || at[-1] == '_')) &&
            !(isalnum((unsigned char)at[length]) || at[length] == '_'))
            return true;
    return false;
}

bool pt_source_is_readonly(const char *const *texts, int count, const char *name)
{
    bool declared = false;
    for (int i = 0; i < count; i++) {
        for (const char *line = texts[i]; *line; line += strspn(line, "\n;")) {
            const char *end = line + strcspn(line, "\n;/");
            const bool declares = has_word(line, end, name) &&
                                  (has_word(line, end, "uniform") || has_word(line, end, "buffer"));
            if (declares && !has_word(line, end, "readonly"))
                return false;
            declared |= declares;
            line = *end == '/' ? end + strcspn(end, "\n") : end;
        }
    }
    return declared;
}
