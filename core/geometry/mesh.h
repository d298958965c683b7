/* An indexed triangle mesh on the CPU: right-handed, +Y up, counter-clockwise seen from outside.
 * Its arrays belong to an arena, and meshes may share them, so a finished mesh is never changed. */
#ifndef PT_GEOMETRY_MESH_H
#define PT_GEOMETRY_MESH_H

#include "base/memory.h"
#include "base/vector.h"

#include <stdint.h>

/* A run of triangles that the source file held as one object with one material. */
struct pt_mesh_part {
    const char *name, *material; /* either may be NULL */
    uint32_t first_triangle, triangle_count;
};

struct pt_mesh {
    /* Positions are relative to this, so that a mesh far from the origin keeps its precision. */
    double origin[3];
    uint32_t vertex_count, triangle_count, part_count;
    uint32_t *indices; /* three to a triangle */
    /* One of each to a vertex; all but the positions may be NULL. */
    struct pt_vec3 *positions;
    struct pt_vec3 *normals;      /* unit length */
    struct pt_vec4 *tangents;     /* of `uvs`, as glTF defines them */
    struct pt_vec2 *uvs;          /* those that baked maps use; V points up, as in OBJ */
    struct pt_vec2 *material_uvs; /* the source's own, when `uvs` are others */
    struct pt_vec4 *colors;       /* linear RGBA */
    struct pt_mesh_part *parts;   /* cover the triangles in order; NULL means one nameless part */
};

#endif
