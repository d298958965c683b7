/* Cuts a polygon into triangles by clipping ears (Meisters, "Polygons Have Ears", 1975). */
#ifndef PT_GEOMETRY_POLYGON_H
#define PT_GEOMETRY_POLYGON_H

#include "base/memory.h"
#include "base/vector.h"

#include <stdint.h>

/* Ear clipping takes quadratic time or more, so concave polygons have a limit. */
enum { PT_MAX_CONCAVE_CORNERS = 20000 };

/* Working memory, used again for each polygon. Start with `{.arena = scratch}`. */
struct pt_triangulator {
    struct pt_arena *arena;
    struct pt_polygon_corner *corners;
    uint32_t *triangles; /* the result: three numbers below `count` for each triangle */
};

/* Makes `count - 2` triangles, wound as the polygon is, from its three or more corners, which are
 * numbers of `positions`. A convex polygon becomes a fan from its first corner. One that crosses
 * itself gets as many triangles, though they overlap. */
bool pt_triangulate(struct pt_triangulator *triangulator, const struct pt_vec3 *positions,
                    const uint32_t *corners, uint32_t count, struct pt_error *err);

#endif
