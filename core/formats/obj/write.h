/* Writes Wavefront OBJ and its .mtl. Control characters in names become underscores. Errors have no
 * place, and the caller closes the file. */
#ifndef PT_FORMATS_OBJ_WRITE_H
#define PT_FORMATS_OBJ_WRITE_H

#include "base/pool.h"
#include "geometry/mesh.h"
#include "scene/material.h"

#include <stdio.h>

/* A file so far. Start with zeros. */
struct pt_obj_progress {
    uint32_t positions, uvs, normals; /* lines */
    const char *object, *material;
};

/* Any of these may be NULL. */
struct pt_obj_options {
    const char *library;          /* the .mtl file, relative to the OBJ */
    const char *const *materials; /* the name of each part's, by its number */
    struct pt_pool *pool;
    struct pt_obj_progress *progress; /* for a file that is written one mesh at a time */
};

/* Positions and UVs read back as the same floats; normals and colours, which are written as sRGB,
 * have six places. Vertices at one position with one colour share a `v` line, unless the mesh is
 * closed without that, and those with one UV share a `vt` line. */
bool pt_obj_write(FILE *file, const struct pt_mesh *mesh, const struct pt_obj_options *options,
                  struct pt_error *err);

/* One material of a library. The maps are paths relative to that, or NULL. */
struct pt_mtl {
    const char *name;
    const struct pt_material *factors;
    /* MTL has no occlusion, so it is the ambient map, and the diffuse one if there is no colour. */
    const char *occlusion_map, *color_map, *normal_map, *roughness_map, *emission_map;
};

bool pt_mtl_write(FILE *file, const struct pt_mtl *mtl, struct pt_error *err);

#endif
