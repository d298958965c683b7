/* What the outline of a flattened patch tells about it. */
#ifndef PT_GEOMETRY_UNWRAP_OUTLINE_H
#define PT_GEOMETRY_UNWRAP_OUTLINE_H

#include "geometry/unwrap/patch.h"

/* Sets `*simple` if the outline nowhere crosses or touches itself, and has one outer loop. With no
 * flipped triangle, that proves the patch free of overlap: the number of triangles over a point is
 * the number of times that the outline winds around it. It counts as touching when parts that are
 * far apart on the surface come close enough to share a texel. */
bool pt_outline_is_simple(struct pt_arena *scratch, const struct pt_patch *patch, bool *simple,
                          struct pt_error *err);

/* Turns and moves the points into a small rectangle that starts at the origin and is longest along
 * X, and gives its size. */
struct pt_point pt_outline_align(struct pt_patch *patch);

#endif
