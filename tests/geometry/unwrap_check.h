/* Unwraps a mesh and holds the atlas to every promise, by means that the unwrapper does not use. */
#ifndef TESTS_GEOMETRY_UNWRAP_CHECK_H
#define TESTS_GEOMETRY_UNWRAP_CHECK_H

#include "geometry/unwrap.h"

struct checked_atlas {
    struct pt_mesh mesh;
    struct pt_unwrap_result result;
    double even_share;     /* of the area: within a factor 2 of the mean density */
    double unskewed_share; /* and with no edge twice as stretched as another */
};

struct checked_atlas unwrap_checked(const struct pt_mesh *mesh, struct pt_unwrap_options options);

#endif
