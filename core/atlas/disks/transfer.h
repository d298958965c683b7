/* Occlusion and light at each vertex, after Bunnell, "Dynamic Ambient Occlusion and Indirect
 * Lighting" (2005). */
#ifndef PT_ATLAS_DISKS_TRANSFER_H
#define PT_ATLAS_DISKS_TRANSFER_H

#include "atlas/occlusion/bake.h"

struct pt_disk_options {
    int disks; /* large triangles are cut until there are about this many */
    int bounces;
    const float *color;                   /* of the surface, times its vertex colours */
    const struct pt_texture *environment; /* a diffuse cube; NULL for even white light */
};

/* One of each to a vertex. */
struct pt_transfer {
    struct pt_vec4 *open;     /* the mean of the open directions, and in w their share */
    struct pt_vec4 *arriving; /* the light on a white surface */
    struct pt_vec4 *leaving;
};

/* The mesh has normals and colours, and `ground` is as pt_ao_ground gives it. */
bool pt_disks_transfer(struct pt_arena *arena, const struct pt_ao_request *request,
                       const struct pt_disk_options *options, const struct pt_mesh *mesh,
                       double ground, struct pt_transfer *transfer, struct pt_error *err);

#endif
