/* A mesh's hard edges: those across which its normals jump. Edges are numbered as in edges.h. */
#ifndef PT_GEOMETRY_CREASES_H
#define PT_GEOMETRY_CREASES_H

#include "geometry/bvh.h"
#include "geometry/edges.h"

struct pt_creases {
    const struct pt_mesh *mesh;
    uint32_t *twins; /* PT_NO_EDGE also where the two faces are wound against each other */
    float *angles;   /* for each edge, in radians: above 0 if it is convex, and 0 if smooth */
    struct pt_crease *indexed;
    struct pt_bvh bvh;
};

/* The mesh has normals. Parts of different instances are not joined. */
bool pt_creases_find(struct pt_arena *arena, const struct pt_mesh *mesh, struct pt_creases *creases,
                     struct pt_error *err);

/* For each corner, the first of those around its vertex that no crease of more than `most_angle`
 * parts from it. */
uint32_t *pt_creases_fans(struct pt_arena *arena, const struct pt_creases *creases,
                          float most_angle, struct pt_error *err);

/* For pt_creases_nearest, which needs neither `twins` nor `angles`. `pool` may be NULL. */
bool pt_creases_index(struct pt_arena *arena, struct pt_creases *creases, struct pt_pool *pool,
                      struct pt_error *err);

struct pt_near_crease {
    float distance, angle; /* the reach and 0, if there is none */
};

/* Those that face away from `normal`, as on the far side of a thin wall, do not count. */
struct pt_near_crease pt_creases_nearest(const struct pt_creases *creases, struct pt_vec3 point,
                                         struct pt_vec3 normal, float reach);

#endif
