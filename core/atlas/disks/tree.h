/* A disk for each triangle, merged into a hierarchy. */
#ifndef PT_ATLAS_DISKS_TREE_H
#define PT_ATLAS_DISKS_TREE_H

#include "geometry/mesh.h"

/* So that a float holds the number of any disk. */
enum { PT_MAX_DISK_TRIANGLES = 1 << 23 };

/* Five texels, as shaders/ao/disks.comp reads them. With a triangle's area a and normal n: */
struct pt_disk {
    struct pt_vec3 centre;
    float radius;          /* of a sphere around all its triangles */
    struct pt_vec3 facing; /* the sum of a n */
    float area;
    struct pt_vec3 squares;  /* the sums of a n.x n.x, a n.y n.y and a n.z n.z */
    float next;              /* the first disk that is no part of this one */
    struct pt_vec3 products; /* the sums of a n.x n.y, a n.y n.z and a n.z n.x */
    uint32_t triangle;       /* of a leaf */
    struct pt_vec3 light;    /* the mean that leaves it */
    float unused;
};

/* A disk comes just before its two parts. */
struct pt_disk_tree {
    struct pt_disk *disks;
    uint32_t count;
};

/* The positions lie within -0.5 to 0.5. The array has room for `count` rounded up to `multiple`. */
bool pt_disk_tree_make(struct pt_arena *arena, const struct pt_mesh *mesh, int multiple,
                       struct pt_disk_tree *tree, struct pt_error *err);

/* Gives each disk its light, from that which leaves each vertex. */
void pt_disk_tree_light(struct pt_disk_tree *tree, const struct pt_mesh *mesh,
                        const struct pt_vec4 *light);

#endif
