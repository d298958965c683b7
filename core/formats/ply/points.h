/* Writes a point cloud as binary PLY. */
#ifndef PT_FORMATS_PLY_POINTS_H
#define PT_FORMATS_PLY_POINTS_H

#include "base/error.h"

#include <stdio.h>

/* Each point is a float for each of the `properties`, which end with NULL. Errors have no place,
 * and the caller closes the file. */
bool pt_ply_write_points(FILE *file, const char *const *properties, const void *points,
                         size_t count, struct pt_error *err);

#endif
