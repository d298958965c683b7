/* Levels of detail, by meshoptimizer's edge collapses (after Garland and Heckbert, "Surface
 * Simplification Using Quadric Error Metrics", 1997). */
#ifndef PT_GEOMETRY_SIMPLIFY_H
#define PT_GEOMETRY_SIMPLIFY_H

#include "geometry/mesh.h"

struct pt_simplify_options {
    uint32_t triangles; /* stop at this many, or a few less */
    float error;        /* or before passing this, in mesh units; may be INFINITY */
    bool lock_border;   /* leave open edges as they are */
    bool relative;      /* the error is a share of the diagonal instead */
};

/* PT_BAD_INPUT, naming the package, in a build without meshoptimizer. */
bool pt_simplify_available(struct pt_error *err);

/* The vertices that remain keep their attributes, and the triangles their parts. Wherever an
 * attribute changes across an edge, that edge is kept as a seam, so leave out those that are not
 * needed. A manifold mesh stays manifold, as pt_mesh_unpinch sees to. Nothing may be left, if the
 * error allows that. `error` is meshoptimizer's estimate, in mesh units. `to` may be `from`. */
bool pt_mesh_simplify(struct pt_arena *arena, const struct pt_mesh *from,
                      const struct pt_simplify_options *options, struct pt_mesh *to, float *error,
                      struct pt_error *err);

#endif
