#include "formats/life/pattern.h"

#include "formats/life/reader.h"

#include <string.h>
#include <strings.h>

typedef bool format_reader(struct pt_life_reader *reader);

static bool starts_with(const char *text, const char *start)
{
    return !strncasecmp(text, start, strlen(start));
}

static bool line_has_any(const char *line, const char *characters)
{
    for (; *line && *line != '\n'; line++)
        if (strchr(characters, *line))
            return true;
    return false;
}

static bool line_has_only(const char *line, const char *characters)
{
    char next = line[strspn(line, characters)];
    return !next || next == '\n';
}

/* For files that do not name their format: by the first line that is no "#" comment. */
static format_reader *guess_format(const char *line)
{
    if (*line == '!' || (strchr(".O*", *line) && !line_has_any(line, "$!0123456789AB")))
        return pt_life_read_rows;
    if (line_has_only(line, "0123456789+- \t") && line_has_any(line, " \t"))
        return pt_life_read_points;
    return pt_life_read_rle;
}

static format_reader *choose_format(const struct pt_file *file, struct pt_error *err)
{
    const char *line = file->data + strspn(file->data, " \t\n");
    struct pt_place place = pt_text_place(file, line);
    if (starts_with(line, "#Life 1.05"))
        return pt_life_read_rows;
    if (starts_with(line, "#Life 1.06"))
        return pt_life_read_points;
    if (starts_with(line, "[M2]") || starts_with(line, "#MCell")) {
        pt_error_set(err, PT_BAD_INPUT, place, "this is %s file; save it from Golly as RLE",
                     *line == '[' ? "a macrocell" : "an MCell");
        return NULL;
    }
    while (*line == '#') {
        line = pt_life_next_line(line);
        line += strspn(line, " \t\n");
    }
    if (*line)
        return guess_format(line);
    pt_error_set(err, PT_BAD_INPUT, pt_text_place(file, line),
                 "the file is empty or cut off: it holds no RLE, .cells or Life 1.0x pattern");
    return NULL;
}

static bool keep_rule(struct pt_arena *arena, const struct pt_life_reader *reader)
{
    const char *rule = reader->rule;
    int length = rule ? (int)strcspn(rule, "\n") : 0;
    while (length > 0 && strchr(" \t,", rule[length - 1]))
        length--;
    if (!length && !reader->conway)
        return true;
    reader->pattern->rule_place = pt_text_place(reader->file, length ? rule : reader->conway);
    reader->pattern->rule = length ? pt_format(arena, reader->err, "%.*s", length, rule) : "B3/S23";
    return reader->pattern->rule != NULL;
}

bool pt_life_pattern_read(struct pt_arena *arena, const struct pt_file *text,
                          struct pt_life_pattern *out, struct pt_error *err)
{
    *out = (struct pt_life_pattern){0};
    struct pt_life_reader reader = {.file = text, .pattern = out, .err = err};
    format_reader *read = choose_format(text, err);
    if (!read || !read(&reader))
        return false;
    if (reader.left == reader.right)
        return pt_refuse(err, pt_text_place(text, text->data + text->size),
                         "the file is empty or cut off: it has comments, but no cells");
    out->width = (int)(reader.right - reader.left);
    out->height = (int)(reader.bottom - reader.top);
    out->cells = pt_alloc(arena, (size_t)out->width * out->height + PT_LIFE_SLACK, 1, err);
    return out->cells && read(&reader) && keep_rule(arena, &reader);
}
