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

struct pt_transform pt_transform_translation(const double by[3]);

/* It scales, turns by the unit quaternion x, y, z, w, and then moves. */
struct pt_trs {
    double translation[3], rotation[4], scale[3];
};

struct pt_transform pt_transform_of_trs(const struct pt_trs *trs);

/* The nearest that there is; it is the same transform unless that shears. */
struct pt_trs pt_transform_to_trs(const struct pt_transform *transform);
bool pt_transform_shears(const struct pt_transform *transform);

bool pt_transform_equals(const struct pt_transform *a, const struct pt_transform *b);

/* Of what it does to vectors. */
double pt_transform_determinant(const struct pt_transform *transform);

/* What undoes it for vectors; all zero if nothing can. */
struct pt_transform pt_transform_inverse_for_vectors(const struct pt_transform *transform);

/* Likewise, for points. */
struct pt_transform pt_transform_inverse(const struct pt_transform *transform);

/* Leaves out the translation. */
void pt_transform_vector(const struct pt_transform *transform, struct pt_vec3 vector,
                         double out[3]);

void pt_transform_point(const struct pt_transform *transform, struct pt_vec3 point, double out[3]);

/* The unit vector that a direction becomes, or zero if there is none. For a normal, give it the
 * result of pt_transform_for_normals. */
struct pt_vec3 pt_transform_direction(const struct pt_transform *transform,
                                      struct pt_vec3 direction);

/* The unit vector along `vector`; zero if that is zero or not finite. */
struct pt_vec3 pt_direction(const double vector[3]);

#endif
