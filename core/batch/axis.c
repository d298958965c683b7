#include "batch/axis.h"

#include "base/glob.h"
#include "base/text.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *skip_integer(const char *text)
{
    const char *digits = text + (*text == '-');
    size_t length = strspn(digits, "0123456789");
    return length ? digits + length : NULL;
}

static bool is_range(const char *text)
{
    const char *dots = skip_integer(text);
    const char *end = dots && !strncmp(dots, "..", 2) ? skip_integer(dots + 2) : NULL;
    return end && !*end;
}

static bool read_range(const char *text, struct pt_axis *axis, struct pt_error *err)
{
    char *dots;
    long long first = strtoll(text, &dots, 10), last = strtoll(dots + 2, NULL, 10);
    if (first < INT_MIN || last > INT_MAX)
        return pt_fail(err, PT_BAD_INPUT, "the range %s must lie within %d..%d", text, INT_MIN,
                       INT_MAX);
    if (last < first)
        return pt_fail(err, PT_BAD_INPUT, "the range %s is empty; put the lower number first",
                       text);
    axis->first = first;
    axis->count = (size_t)(last - first + 1);
    return true;
}

static const char BLANKS[] = " \t", BLANK_LINES[] = " \t\r\n";

static bool is_too_long(const char *text)
{
    size_t count = 0;
    while (count <= PT_MAX_ITEMS && *(text += strspn(text, BLANK_LINES))) {
        text += strcspn(text, "\r\n");
        count++;
    }
    return count > PT_MAX_ITEMS;
}

/* Windows puts quotes around the paths that it copies. */
static struct pt_file trim(struct pt_file line)
{
    const char *start = line.data + strspn(line.data, BLANKS), *end = line.data + line.size;
    while (end > start && strchr(BLANKS, end[-1]))
        end--;
    bool quoted = *start == '"' && end - start > 2 && strchr(start + 1, '"') == end - 1;
    return (struct pt_file){line.path, start + quoted, (size_t)(end - start - 2 * quoted)};
}

/* Each line is decoded by itself, since the names of files need not be UTF-8, or all alike. */
static bool add_line(struct pt_arena *arena, const char *line, struct pt_texts *values,
                     struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file value = {NULL, line, strlen(line)};
    bool decoded = pt_text_decode(&scratch, &value, err);
    if (decoded)
        value = trim(value);
    bool tidy = decoded && value.data == line && !line[value.size];
    const char *text = NULL;
    if (tidy || !access(line, F_OK))
        text = line;
    else if (decoded)
        text = pt_format(&scratch, err, "%.*s", (int)value.size, value.data);
    bool ok = text && (!text[0] || pt_texts_add(arena, values, text, err));
    pt_arena_clear(&scratch);
    return ok;
}

static bool split_list(struct pt_arena *arena, struct pt_arena *scratch, struct pt_file file,
                       struct pt_texts *values, struct pt_error *err)
{
    if (strlen(file.data) != file.size && !pt_text_decode(scratch, &file, err))
        return false;
    if (is_too_long(file.data))
        return pt_fail(err, PT_BAD_INPUT, "\"%s\" lists more values than the limit of %d; split it",
                       file.path, PT_MAX_ITEMS);
    char *copy = pt_copy(scratch, file.data, file.size + 1, 1, err);
    if (!copy)
        return false;
    for (char *rest = copy; rest;) {
        const char *line = strsep(&rest, "\r\n");
        if (line[strspn(line, BLANKS)] && !add_line(arena, line, values, err))
            return pt_locate(err, pt_text_place(&file, file.data + (line - copy)));
    }
    return values->count ||
           pt_fail(err, PT_BAD_INPUT, "\"%s\" is empty; put one value on each line", file.path);
}

static bool read_list(struct pt_arena *arena, struct pt_axis *axis, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file file;
    bool ok = pt_file_read(&scratch, axis->list, PT_MAX_LIST_BYTES, &file, err) &&
              split_list(arena, &scratch, file, &axis->values, err);
    pt_arena_clear(&scratch);
    return ok;
}

/* A backslash escapes, as in the shell; but if that finds nothing, it parts folders. */
static bool find_files(struct pt_arena *arena, const char *pattern, struct pt_axis *axis,
                       struct pt_error *err)
{
    const size_t before = axis->values.count;
    char *mended = (pattern = pt_path_from_home(arena, pattern, err))
                       ? pt_format(arena, err, "%s", pattern)
                       : NULL;
    if (!mended || !pt_glob(arena, pattern, &axis->values, err))
        return false;
    pt_path_mend_slashes(mended);
    const bool again = axis->values.count == before && strcmp(mended, pattern) != 0;
    pattern = again ? mended : pattern;
    axis->fixed = access(pattern, F_OK) ? strcspn(pattern, "*?[\\") : strlen(pattern);
    while (axis->fixed && pattern[axis->fixed - 1] != '/')
        axis->fixed--;
    return !again || pt_glob(arena, pattern, &axis->values, err);
}

static bool refuse_pattern(const char *pattern, struct pt_error *err)
{
    return pt_fail(
        err, PT_BAD_INPUT,
        "no file matches \"%s\"; give a pattern, in which letter case counts, a range such as "
        "1..50, values such as 256,512, or @ and a file that lists the values",
        pattern);
}

static bool read_commas(struct pt_arena *arena, const char *text, struct pt_axis *axis,
                        struct pt_error *err)
{
    char *rest = pt_format(arena, err, "%s", text);
    for (const char *value; rest && (value = strsep(&rest, ","));) {
        const size_t before = axis->values.count;
        if (strpbrk(value, "*?[") ? !find_files(arena, value, axis, err)
                                  : *value && !pt_texts_add(arena, &axis->values, value, err))
            return false;
        if (axis->values.count == before)
            return refuse_pattern(text, err);
    }
    return axis->values.count;
}

/* Listed paths keep all their folders, unless one lies outside the working folder. Then they lose
 * those that all have. */
static size_t fixed_in_list(const struct pt_texts *values)
{
    const char *first = values->items[0];
    size_t common = strlen(first);
    bool inside = true;
    for (size_t i = 0; i < values->count; i++) {
        inside &= pt_path_stays_inside(values->items[i]) && values->items[i][0] != '~';
        while (common &&
               (first[common - 1] != '/' || strncmp(first, values->items[i], common) != 0))
            common--;
    }
    return inside ? 0 : common;
}

bool pt_axis_read(struct pt_arena *arena, const char *text, struct pt_axis *axis,
                  struct pt_error *err)
{
    *axis = (struct pt_axis){0};
    if (is_range(text))
        return read_range(text, axis, err);
    const bool in_file = text[0] == '@';
    if (in_file ? !(axis->list = pt_path_from_home(arena, text + 1, err)) ||
                      !read_list(arena, axis, err)
                : !find_files(arena, text, axis, err))
        return false;
    const bool listed = in_file || !axis->values.count;
    if (!axis->values.count &&
        !(strchr(text, ',') ? read_commas(arena, text, axis, err) : refuse_pattern(text, err)))
        return false;
    axis->count = axis->values.count;
    axis->fixed = listed ? fixed_in_list(&axis->values) : axis->fixed;
    return true;
}

const char *pt_axis_value(struct pt_arena *arena, const struct pt_axis *axis, size_t index,
                          struct pt_error *err)
{
    return axis->values.count ? axis->values.items[index]
                              : pt_format(arena, err, "%lld", axis->first + (long long)index);
}
