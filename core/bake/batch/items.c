#include "bake/batch/items.h"

#include "base/limits.h"
#include "base/replace.h"
#include "base/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The values of one key: `values`, or if it has none, the whole numbers from `first`. */
struct pt_axis {
    struct pt_texts values;
    long long first;
    size_t count;
};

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

static bool read_list(struct pt_arena *arena, const char *path, struct pt_texts *values,
                      struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_file file;
    /* File names need not be UTF-8, so only the line ends and the marks of Windows are undone. */
    bool ok = pt_file_read(&scratch, path, PT_MAX_FILE_BYTES, &file, err) &&
              ((strlen(file.data) == file.size && strncmp(file.data, "\xef\xbb\xbf", 3) != 0) ||
               pt_text_decode(&scratch, &file, err));
    char *rest = ok ? pt_copy(&scratch, file.data, file.size + 1, 1, err) : NULL;
    for (ok = rest; ok && rest;) {
        const char *line = strsep(&rest, "\r\n");
        ok = !line[strspn(line, " \t")] || pt_texts_add(arena, values, line, err);
    }
    pt_arena_clear(&scratch);
    return ok && (values->count ||
                  pt_fail(err, PT_BAD_INPUT, "\"%s\" is empty; put one value on each line", path));
}

static bool read_axis(struct pt_arena *arena, struct pt_items *items, const char *text,
                      struct pt_axis *axis, struct pt_error *err)
{
    if (is_range(text))
        return read_range(text, axis, err);
    bool ok = text[0] == '@' ? read_list(arena, text + 1, &axis->values, err) &&
                                   pt_texts_add(arena, &items->lists, text + 1, err)
                             : pt_glob(arena, text, &axis->values, err);
    axis->count = axis->values.count;
    return ok && (axis->count ||
                  pt_fail(err, PT_BAD_INPUT,
                          "no file matches \"%s\"; give a pattern, a range such as 1..50, or @ and "
                          "a file that lists the values",
                          text));
}

static void release_descriptor(void *descriptor)
{
    close(*(int *)descriptor);
}

/* A preset is read more than once, so one that comes down a pipe is kept in a file in memory. */
static const char *make_rereadable(struct pt_arena *arena, const char *preset, struct pt_error *err)
{
    struct stat status;
    if (stat(preset, &status) || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode))
        return preset;
    struct pt_file file;
    int *descriptor = PT_NEW(arena, int, 1, err);
    if (!descriptor || !pt_file_read(arena, preset, PT_MAX_PRESET_BYTES, &file, err))
        return NULL;
    *descriptor = memfd_create("preset", MFD_CLOEXEC);
    if (*descriptor >= 0)
        pt_on_free(descriptor, release_descriptor);
    if (*descriptor >= 0 && pt_write_all(*descriptor, file.data, file.size))
        return pt_format(arena, err, "/proc/self/fd/%d", *descriptor);
    pt_fail(err, PT_FAILED, "cannot keep a copy of \"%s\": %s", preset, strerror(errno));
    return NULL;
}

static bool add_axis(struct pt_arena *arena, struct pt_items *items, int index,
                     struct pt_error *err)
{
    const struct pt_override *each = items->request->each;
    struct pt_place place = {.file = pt_format(arena, err, "--each %s", each[index].key)};
    if (!place.file || !read_axis(arena, items, each[index].value, &items->axes[index], err))
        return pt_locate(err, place);
    for (int earlier = 0; earlier < index; earlier++)
        if (!strcmp(each[earlier].key, each[index].key))
            return pt_refuse(err, place,
                             "this key has an --each already; list its values in a file");
    items->count *= items->axes[index].count;
    return items->count <= PT_MAX_ITEMS ||
           pt_refuse(err, place, "%zu jobs are more than the limit of %d", items->count,
                     PT_MAX_ITEMS);
}

bool pt_items_expand(struct pt_arena *arena, const struct pt_batch_request *request,
                     struct pt_items *items, struct pt_error *err)
{
    *items = (struct pt_items){request, .count = request->preset_count,
                               .axes = PT_NEW(arena, struct pt_axis, request->each_count, err)};
    bool ok = items->axes;
    for (int i = 0; ok && i < request->preset_count; i++) {
        const char *source = make_rereadable(arena, request->presets[i], err);
        ok = source && pt_texts_add(arena, &items->sources, source, err);
    }
    for (int i = 0; ok && i < request->each_count; i++)
        ok = add_axis(arena, items, i, err);
    return ok;
}

/* The dot of 0.5 starts no extension. */
static const char *name_for(struct pt_arena *arena, const char *value, struct pt_error *err)
{
    bool number = !value[strspn(value, "0123456789+-.eE")] && strpbrk(value, "0123456789");
    return number ? value : pt_path_stem(arena, value, err);
}

/* The last --each varies fastest, and the preset slowest. */
bool pt_items_get(struct pt_arena *arena, const struct pt_items *items, size_t index,
                  struct pt_item *item, struct pt_error *err)
{
    const struct pt_batch_request *request = items->request;
    int count = request->override_count + request->each_count;
    struct pt_override *overrides = PT_NEW(arena, struct pt_override, count, err);
    if (!overrides)
        return false;
    for (int i = 0; i < request->override_count; i++)
        overrides[i] = request->overrides[i];
    const char *name = NULL, *pairs = "";
    for (int i = request->each_count - 1; i >= 0; i--) {
        const struct pt_axis *axis = &items->axes[i];
        size_t at = index % axis->count;
        index /= axis->count;
        const char *value = axis->values.count
                                ? axis->values.items[at]
                                : pt_format(arena, err, "%lld", axis->first + (long long)at);
        const char *own = value ? name_for(arena, value, err) : NULL;
        name = own && name ? pt_format(arena, err, "%s_%s", own, name) : own;
        if (!name ||
            !(pairs = pt_format(arena, err, " %s=%s%s", request->each[i].key, value, pairs)))
            return false;
        overrides[request->override_count + i] = (struct pt_override){request->each[i].key, value};
    }
    item->preset = request->presets[index];
    item->job =
        (struct pt_job_request){items->sources.items[index], overrides, count,
                                .name = name ? name : pt_path_stem(arena, item->preset, err)};
    item->label = pt_format(arena, err, "%s%s", item->preset, pairs);
    return item->job.name && item->label;
}
