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
static bool read_glob(struct pt_arena *arena, const char *pattern, struct pt_texts *paths,
                      struct pt_error *err)
{
    if (!pt_glob(arena, pattern, paths, err))
        return false;
    if (!paths->count && strchr(pattern, '\\')) {
        char *mended = pt_format(arena, err, "%s", pattern);
        if (!mended)
            return false;
        pt_path_mend_slashes(mended);
        if (!pt_glob(arena, mended, paths, err))
            return false;
    }
    return paths->count ||
           pt_fail(err, PT_BAD_INPUT,
                   "no file matches \"%s\"; give a pattern, in which letter case counts, a range "
                   "such as 1..50, or @ and a file that lists the values",
                   pattern);
}

bool pt_axis_read(struct pt_arena *arena, const char *text, struct pt_axis *axis,
                  struct pt_error *err)
{
    *axis = (struct pt_axis){.list = text[0] == '@' ? text + 1 : NULL};
    if (is_range(text))
        return read_range(text, axis, err);
    bool ok = axis->list ? read_list(arena, axis, err) : read_glob(arena, text, &axis->values, err);
    axis->count = axis->values.count;
    return ok;
}

const char *pt_axis_value(struct pt_arena *arena, const struct pt_axis *axis, size_t index,
                          struct pt_error *err)
{
    return axis->values.count ? axis->values.items[index]
                              : pt_format(arena, err, "%lld", axis->first + (long long)index);
}
