/* A mesh cut finely enough for values at its vertices to show its shading. */
#ifndef PT_ATLAS_DISKS_LATTICE_H
#define PT_ATLAS_DISKS_LATTICE_H

#include "geometry/mesh.h"

struct pt_lattice {
    struct pt_mesh mesh; /* with normals and colours, and the source's origin */
    /* For each triangle of the source, and one more: */
    struct pt_lattice_patch {
        uint32_t first_point, first_triangle;
        int parts; /* that each side is cut into */
    } * patches;
    uint32_t *vertex_of; /* each point of each patch */
};

/* Cuts large triangles until there are about `wanted`; a mesh that has that many stays whole. */
bool pt_lattice_make(struct pt_arena *arena, const struct pt_mesh *source, int wanted,
                     struct pt_lattice *lattice, struct pt_error *err);

/* Blends a value to each vertex at a point of a source triangle, given two corners' weights. */
struct pt_vec4 pt_lattice_sample(const struct pt_lattice *lattice, const struct pt_vec4 *values,
                                 uint32_t triangle, float second, float third);

#endif
