/* What a simplification has left far from any of its faces, such as a thin bar that folded away. */
#ifndef PT_GEOMETRY_STRAYS_H
#define PT_GEOMETRY_STRAYS_H

#include "geometry/mesh.h"

/* Looks at the middle of each triangle of `full`. Of those further than `most` from `simple`, it
 * marks the vertices of the worst near each face of that. `*count` is how many marks are new. */
bool pt_mark_strays(const struct pt_mesh *full, const struct pt_mesh *simple, float most,
                    bool *marks, uint32_t *count, struct pt_error *err);

#endif
