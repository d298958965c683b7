/* Vertex normals: the faces around a position are joined into fans across their smooth edges, and
 * each fan's face normals are weighted by their angles (Thürmer and Wüthrich, "Computing Vertex
 * Normals from Polygonal Facets", 1998). */
#ifndef PT_GEOMETRY_NORMALS_H
#define PT_GEOMETRY_NORMALS_H

#include "geometry/mesh.h"

#define PT_CREASE_DEGREES 30.0F

struct pt_smoothing {
    float crease_degrees; /* faces that meet at more than this stay sharp; 180 smooths all */
    /* Optional, one to a triangle, and used in place of the angle: edges are smooth within a
     * group, and the faces of group 0 are flat. */
    const uint32_t *groups;
};

/* Gives a normal to each vertex that has none or a zero one, and keeps the others. Smoothing
 * crosses UV seams. Vertices are split as pt_split_vertices does. `to` may be `from`. */
bool pt_mesh_add_normals(struct pt_arena *arena, const struct pt_mesh *from,
                         struct pt_smoothing smoothing, struct pt_mesh *to, struct pt_error *err);

/* The angle at a corner in radians, as seen along the unit vector `normal`. */
float pt_mesh_corner_angle(const struct pt_mesh *mesh, uint32_t corner, struct pt_vec3 normal);

#endif
