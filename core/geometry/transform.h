/* Affine transforms in double precision. */
#ifndef PT_GEOMETRY_TRANSFORM_H
#define PT_GEOMETRY_TRANSFORM_H

#include "base/vector.h"

#include <stdbool.h>

/* Acts on columns; the last of each row is the translation. */
struct pt_transform {
    double rows[3][4];
};

struct pt_transform pt_transform_scaling(double scale);

/* Applies `inner` first. */
struct pt_transform pt_transform_compose(const struct pt_transform *outer,
                                         const struct pt_transform *inner);

/* Whether it turns a mesh inside out, so that its faces must be wound the other way. */
bool pt_transform_mirrors(const struct pt_transform *transform);

/* What `transform` does to normals, but for their length: its inverse transpose. */
struct pt_transform pt_transform_for_normals(const struct pt_transform *transform);

void pt_transform_point(const struct pt_transform *transform, struct pt_vec3 point, double out[3]);

/* Takes the result of pt_transform_for_normals. Gives a unit vector, or zero if there is none. */
struct pt_vec3 pt_transform_normal(const struct pt_transform *for_normals, struct pt_vec3 normal);

/* The unit vector along `vector`; zero if that is zero or not finite. */
struct pt_vec3 pt_direction(const double vector[3]);

#endif
