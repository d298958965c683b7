/* What a mesh reader is asked for, and what the readers share. */
#ifndef PT_FORMATS_MESH_OPTIONS_H
#define PT_FORMATS_MESH_OPTIONS_H

#include "base/monitor.h"
#include "geometry/mesh.h"

/* Beyond this, the square of a coordinate overflows a float. */
#define PT_MAX_COORDINATE 1e18

/* All zero reads every object, with its first UV set. */
struct pt_mesh_options {
    int uv_set; /* from 0; with any other, set 0 becomes the mesh's `material_uvs` */
    /* The names of the objects or groups to read, in which * stands for any text. An object brings
     * its children. A name that matches nothing is an error. */
    const char *const *objects;
    size_t object_count;
    const struct pt_monitor *monitor;
    /* Told once of each file that was read, the mesh's own first. May be NULL. */
    bool (*file_read)(void *context, const char *path, struct pt_error *err);
    void *context;
};

/* A mesh as a reader leaves it: perhaps with faces of no area, and missing or zero normals. */
struct pt_raw_mesh {
    struct pt_mesh mesh;
    uint32_t *smoothing_groups; /* NULL, or one to a triangle */
};

/* Whether the options ask for an object of this name, which may be NULL. */
bool pt_mesh_options_select(const struct pt_mesh_options *options, const char *name);

/* Fails unless each name asked for matches one of a file's `names`, which may hold NULLs. */
bool pt_mesh_options_check_names(const struct pt_mesh_options *options, const char *const *names,
                                 size_t count, struct pt_error *err);

/* Fails if a UV set other than 0 is asked for, and the file's `set_count` does not reach it. */
bool pt_mesh_options_check_uv_set(const struct pt_mesh_options *options, int set_count,
                                  struct pt_error *err);

/* Fails if the count passes PT_MAX_TRIANGLES. */
bool pt_mesh_check_size(size_t triangle_count, struct pt_error *err);

#endif
