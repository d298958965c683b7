/* A connected piece of surface on its way into the plane. */
#ifndef PT_GEOMETRY_UNWRAP_PATCH_H
#define PT_GEOMETRY_UNWRAP_PATCH_H

#include "geometry/unwrap/point.h"
#include "geometry/unwrap/surface.h"

/* A triangle at its true size, in a frame of its own. */
struct pt_shape {
    struct pt_point sides[3]; /* the edge that faces each corner */
    double area;
};

struct pt_patch {
    const struct pt_surface *surface;
    double area;
    struct pt_shape *shapes;
    /* Corners share a vertex when the triangles around it connect them. Vertices are in reverse
     * breadth-first order, as Cuthill and McKee's, which keeps the solver's matrix narrow. */
    uint32_t vertex_count;
    uint32_t *vertices;      /* of each corner */
    struct pt_point *points; /* of each vertex */
    uint32_t outline_count;
    uint32_t *outline; /* the edges that have no twin */
};

/* Fills in all but the values of the points. */
bool pt_patch_create(struct pt_arena *arena, const struct pt_surface *surface,
                     struct pt_patch *patch, struct pt_error *err);

static inline struct pt_segment pt_patch_edge(const struct pt_patch *patch, uint32_t edge)
{
    return (struct pt_segment){patch->points[patch->vertices[edge]],
                               patch->points[patch->vertices[pt_corner_next(edge)]]};
}

#endif
