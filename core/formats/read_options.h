/* What an asset's reader is asked for, and what the readers share. */
#ifndef PT_FORMATS_READ_OPTIONS_H
#define PT_FORMATS_READ_OPTIONS_H

#include "base/file.h"
#include "base/monitor.h"
#include "scene/scene.h"

/* All zero reads every object, with its first UV set. */
struct pt_read_options {
    int uv_set; /* from 0: the set that each mesh's `uvs` are */
    /* The names of the objects or groups to read, in which * stands for any text. An object brings
     * its children. A name that matches nothing is an error. */
    const char *const *objects;
    size_t object_count;
    const struct pt_monitor *monitor;
    /* Told of the asset's own file, and then of each that it names, be that there or not. May be
     * NULL. */
    bool (*file_read)(void *context, const char *path, bool found, struct pt_error *err);
    void *context;
};

/* Whether the options ask for an object of this name, which may be NULL. */
bool pt_read_options_select(const struct pt_read_options *options, const char *name);

/* Fails unless each name asked for matches one of a file's `names`, which may hold NULLs. */
bool pt_read_options_check_names(const struct pt_read_options *options, const char *const *names,
                                 size_t count, struct pt_error *err);

/* Fails if a UV set other than 0 is asked for, and the file's `set_count` does not reach it. */
bool pt_read_options_check_uv_set(const struct pt_read_options *options, int set_count,
                                  struct pt_error *err);

/* Fails if the count passes PT_MAX_TRIANGLES. */
bool pt_mesh_check_size(size_t triangle_count, struct pt_error *err);

/* Tells of a file that an asset names, so that no output replaces it, though it is not read. */
bool pt_note_referenced(const struct pt_read_options *options, const char *path,
                        struct pt_error *err);

/* Reads a file that an asset names, which must be an ordinary one. A failure has no place. */
bool pt_read_referenced(struct pt_arena *arena, const struct pt_read_options *options,
                        const char *path, struct pt_file *file, struct pt_error *err);

/* Likewise, of an image that the bake does not need: one that cannot be read has a `problem`. */
bool pt_read_texture(struct pt_arena *arena, const struct pt_read_options *options,
                     const char *path, struct pt_scene_image *image, struct pt_error *err);

#endif
