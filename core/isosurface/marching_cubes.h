/* Marching cubes on the GPU: classify the samples, count and scan what each row of them makes, and
 * emit that a slab of layers at a time. */
#ifndef PT_ISOSURFACE_MARCHING_CUBES_H
#define PT_ISOSURFACE_MARCHING_CUBES_H

#include "base/monitor.h"
#include "geometry/mesh.h"
#include "graph/volume.h"

enum { PT_USUAL_SLAB_BYTES = 32 << 20 };

struct pt_marching_options {
    bool capped;       /* close the solid where it meets the box */
    size_t slab_bytes; /* that a slab's buffers should keep within; a slab has at least one layer */
    const struct pt_monitor *monitor; /* may be NULL */
};

/* The mesh has positions and normals. Its vertices are shared and at distinct positions, and no
 * triangle lacks area. Both come in the order of the samples, whatever the slabs.
 * A volume whose samples are all solid or all empty is PT_BAD_INPUT without a place. */
bool pt_marching_cubes(struct pt_arena *arena, const struct pt_volume *volume,
                       const struct pt_marching_options *options, struct pt_mesh *mesh,
                       struct pt_error *err);

#endif
