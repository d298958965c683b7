/* Writes OpenVDB files, in version 224 of the format: grids of floats or vectors, of which only the
 * active voxels are stored. */
#ifndef PT_FORMATS_VDB_H
#define PT_FORMATS_VDB_H

#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>

enum { PT_VDB_LEAF_SIDE = 8, PT_VDB_LEAF_VOXELS = 512 };

/* The caller fills in the first part, and leaves the rest zero. */
struct pt_vdb_grid {
    const char *name;
    int components; /* 1 or 3 */
    bool half;
    double voxel_size[3], origin[3]; /* the middle of voxel 0, 0, 0 */

    struct pt_vdb_leaf *leaves;
    size_t leaf_count;
    uint8_t *values;
    size_t value_bytes;
};

/* `corner` is in voxels, from 0 to 4095, and a multiple of the leaf's side. In `values` the last
 * axis runs fastest. A voxel is active unless it is zero, and a leaf without any is left out. */
bool pt_vdb_add_leaf(struct pt_arena *arena, struct pt_vdb_grid *grid, const int corner[3],
                     const float *values, struct pt_error *err);

/* It sorts the leaves. The stream must be new and seekable. */
bool pt_vdb_write(FILE *stream, struct pt_vdb_grid *grids, int count, struct pt_error *err);

#endif
