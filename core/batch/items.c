#include "batch/items.h"

#include "base/limits.h"
#include "base/replace.h"
#include "base/vector.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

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
    struct pt_axis *axis = &items->axes[index];
    if (!place.file || !pt_axis_read(arena, each[index].value, axis, err) ||
        (axis->list && !pt_texts_add(arena, &items->lists, axis->list, err)))
        return pt_locate(err, place);
    for (int earlier = 0; earlier < index; earlier++)
        if (!strcmp(each[earlier].key, each[index].key))
            return pt_refuse(err, place,
                             "this key has an --each already; list its values in a file");
    items->count *= axis->count;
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
static bool is_number(const char *value)
{
    return !value[strspn(value, "0123456789+-.eE")] && strpbrk(value, "0123456789");
}

/* Without any "./" or doubled slash. `path` is changed. */
static const char *folder_of(char *path)
{
    char *end = path;
    for (const char *part = path, *slash; (slash = strchr(part, '/')); part = slash + 1)
        if (slash > part && strncmp(part, "./", 2) != 0)
            end = (char *)memmove(end, part, slash + 1 - part) + (slash + 1 - part);
    *end = '\0';
    return path;
}

/* Puts what a value gives the item in front of what the later ones have. */
static bool add_value(struct pt_arena *arena, const struct pt_items *items, int axis,
                      const char *value, struct pt_item *item, struct pt_error *err)
{
    char *path = pt_format(arena, err, "%s", value);
    if (!path)
        return false;
    pt_path_mend_slashes(path);
    const char *extension = is_number(value) ? "" : pt_path_extension(path);
    const char *stem = is_number(value) ? value : pt_path_stem(arena, path, err);
    const bool kept = items->request->keep_extensions && *extension;
    const char *later = item->job.name;
    return stem &&
           (item->job.name =
                pt_format(arena, err, "%s%s%s%s%s", stem, kept ? "_" : "",
                          kept ? extension + 1 : "", later ? "_" : "", later ? later : "")) &&
           (item->extensions = pt_format(arena, err, "%s%s", extension, item->extensions)) &&
           (item->folders = pt_format(
                arena, err, "%s%s", folder_of(path + PT_MIN(items->axes[axis].fixed, strlen(path))),
                item->folders)) &&
           (item->label = pt_format(arena, err, " %s=%s%s", items->request->each[axis].key, value,
                                    item->label));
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
    *item = (struct pt_item){.job = {.overrides = overrides, .override_count = count},
                             .label = "",
                             .folders = "",
                             .extensions = ""};
    for (int i = request->each_count - 1; i >= 0; i--) {
        const struct pt_axis *axis = &items->axes[i];
        const char *value = pt_axis_value(arena, axis, index % axis->count, err);
        index /= axis->count;
        if (!value || !add_value(arena, items, i, value, item, err))
            return false;
        overrides[request->override_count + i] = (struct pt_override){request->each[i].key, value};
    }
    item->preset = request->presets[index];
    item->job.preset = items->sources.items[index];
    item->job.subfolder = request->keep_folders ? item->folders : NULL;
    return (item->job.name || (item->job.name = pt_path_stem(arena, item->preset, err))) &&
           (item->label = pt_format(arena, err, "%s%s", item->preset, item->label));
}
