/* Makes one surface of a mesh's triangles, across seams and hairline cracks. */
#ifndef PT_GEOMETRY_UNWRAP_CONNECT_H
#define PT_GEOMETRY_UNWRAP_CONNECT_H

#include "geometry/unwrap/surface.h"

/* Leaves out the triangles that have no area and join no others. */
bool pt_surface_create(struct pt_arena *arena, const struct pt_mesh *mesh,
                       const struct pt_unwrap_options *options, struct pt_surface *surface,
                       struct pt_error *err);

#endif
