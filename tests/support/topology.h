/* Measures a mesh as an importer that welds by position would see it. */
#ifndef TESTS_SUPPORT_TOPOLOGY_H
#define TESTS_SUPPORT_TOPOLOGY_H

#include "geometry/mesh.h"
#include "support/test.h"

struct topology {
    int points, triangles, pieces;
    int open_edges;     /* used in one direction alone */
    int repeated_edges; /* used twice in one direction: non-manifold or misoriented */
    int flat_triangles;
    double volume;
};

struct topology topology_of(const struct pt_mesh *mesh);

/* Fails the test unless the mesh is closed, manifold and facing out, with area in every face. */
struct topology watertight(const struct pt_mesh *mesh);

/* The positions and faces of an OBJ of triangles, just as they are written. */
const struct pt_mesh *written_mesh(const char *path);

#endif
