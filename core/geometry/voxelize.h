/* A mesh as distances on a grid. */
#ifndef PT_GEOMETRY_VOXELIZE_H
#define PT_GEOMETRY_VOXELIZE_H

#include "geometry/mesh.h"

struct pt_voxels {
    struct pt_box box; /* in the world; the outer samples lie on its faces, clear of the mesh */
    int samples[3];
    float *depths; /* X runs fastest; positive within the mesh, and roughly the distance to it */
};

/* `longest` counts the samples along the mesh's longest side. Surfaces are a sample thick, so that
 * an open mesh is a wall too, and how faces are turned does not matter. */
bool pt_voxelize(struct pt_arena *arena, const struct pt_mesh *mesh, int longest,
                 struct pt_voxels *out, struct pt_error *err);

#endif
