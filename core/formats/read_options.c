#include "formats/read_options.h"

#include "base/limits.h"
#include "base/suggest.h"
#include "scene/names.h"

#include <sys/stat.h>

bool pt_read_options_select(const struct pt_read_options *options, const char *name)
{
    for (size_t i = 0; i < options->object_count; i++)
        if (pt_name_matches(options->objects[i], name ? name : ""))
            return true;
    return options->object_count == 0;
}

static bool check_name(const char *pattern, const char *const *names, size_t count,
                       struct pt_error *err)
{
    for (size_t i = 0; i < count; i++)
        if (pt_name_matches(pattern, names[i] ? names[i] : ""))
            return true;
    struct pt_suggestion suggestion = {.wrong = pattern};
    bool any_named = false;
    for (size_t i = 0; i < count; i++) {
        if (names[i] && *names[i]) {
            pt_suggestion_offer(&suggestion, names[i]);
            any_named = true;
        }
    }
    return pt_fail(err, PT_BAD_INPUT, "the mesh has no object \"%s\"%s", pattern,
                   any_named ? pt_suggestion_advice(&suggestion)
                             : "; its objects have no names, so ask for none");
}

bool pt_read_options_check_names(const struct pt_read_options *options, const char *const *names,
                                 size_t count, struct pt_error *err)
{
    for (size_t i = 0; i < options->object_count; i++)
        if (!check_name(options->objects[i], names, count, err))
            return false;
    return true;
}

bool pt_read_options_check_uv_set(const struct pt_read_options *options, int set_count,
                                  struct pt_error *err)
{
    if (options->uv_set == 0 || (options->uv_set > 0 && options->uv_set < set_count))
        return true;
    return pt_fail(err, PT_BAD_INPUT,
                   "there is no UV set %d: sets count from 0, and the mesh has %d", options->uv_set,
                   set_count);
}

bool pt_mesh_check_size(size_t triangle_count, struct pt_error *err)
{
    return triangle_count <= PT_MAX_TRIANGLES ||
           pt_fail(err, PT_BAD_INPUT,
                   "the mesh has more than %d triangles; simplify it, or read it in parts",
                   PT_MAX_TRIANGLES);
}

bool pt_note_referenced(const struct pt_read_options *options, const char *path,
                        struct pt_error *err)
{
    struct stat status;
    const bool found = !stat(path, &status);
    return !options->file_read || (found && !S_ISREG(status.st_mode)) ||
           options->file_read(options->context, path, found, err);
}

bool pt_read_referenced(struct pt_arena *arena, const struct pt_read_options *options,
                        const char *path, struct pt_file *file, struct pt_error *err)
{
    struct stat status;
    if (!stat(path, &status) && !S_ISREG(status.st_mode))
        return pt_fail(err, PT_BAD_INPUT, "\"%s\" is not an ordinary file", path);
    return pt_note_referenced(options, path, err) &&
           pt_file_read(arena, path, PT_MAX_FILE_BYTES, file, err);
}

bool pt_read_texture(struct pt_arena *arena, const struct pt_read_options *options,
                     const char *path, struct pt_scene_image *image, struct pt_error *err)
{
    struct pt_file file;
    *image = (struct pt_scene_image){.name = pt_path_name(path), .path = path};
    if (pt_read_referenced(arena, options, path, &file, err)) {
        image->bytes = file.data;
        image->size = file.size;
        return true;
    }
    return err->status == PT_BAD_INPUT &&
           (image->problem = pt_format(arena, err, "%s", err->message)) != NULL;
}
