/* Which triangles meet along which edges. An edge has the number of the corner that it starts from.
 */
#ifndef PT_GEOMETRY_EDGES_H
#define PT_GEOMETRY_EDGES_H

#include "geometry/mesh.h"

#define PT_NO_EDGE UINT32_MAX

/* For each edge, the one other that has the same ends, either way round; or PT_NO_EDGE if there are
 * none or several. `welded` names a vertex for each, and those that it gives one name are the same.
 */
uint32_t *pt_mesh_pair_edges(struct pt_arena *arena, const struct pt_mesh *mesh,
                             const uint32_t *welded, struct pt_error *err);

#endif
