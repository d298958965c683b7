/* The connected pieces of a mesh, and the faces that are wound against the rest of theirs. */
#ifndef PT_GEOMETRY_SHELLS_H
#define PT_GEOMETRY_SHELLS_H

#include "geometry/mesh.h"

/* Triangles of one instance that hang together by edges which just two of them share. Its front is
 * that of the greater part of its area. */
struct pt_shell {
    uint32_t first_triangle, triangle_count;
    double area, area_against;
    double upward; /* its area as seen from above, less that from below */
    double volume; /* that it encloses around the middle of its box; negative if it faces inward */
    bool closed;
    struct pt_box box;
};

struct pt_shells {
    struct pt_shell *items; /* by their first triangles */
    uint32_t count;
    uint32_t *shell_of; /* for each triangle */
    bool *against;      /* likewise: its front is its shell's back */
};

/* Vertices at one position count as one. */
bool pt_mesh_find_shells(struct pt_arena *arena, const struct pt_mesh *mesh,
                         struct pt_shells *shells, struct pt_error *err);

#endif
