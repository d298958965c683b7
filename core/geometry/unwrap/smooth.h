/* Shortens ragged borders between patches, which cost padding and make longer seams. */
#ifndef PT_GEOMETRY_UNWRAP_SMOOTH_H
#define PT_GEOMETRY_UNWRAP_SMOOTH_H

#include "geometry/unwrap/surface.h"

struct pt_region {
    struct pt_vec3 normal; /* the sum over its triangles, each as long as its area */
    float area, spread;
    uint32_t count;
};

/* Changes the labels of triangles on borders, and the counts of the regions, which it does not take
 * past `most_triangles`. A region may be left empty or in pieces. */
void pt_smooth_borders(const struct pt_surface *surface, struct pt_region *regions,
                       uint32_t most_triangles, uint32_t *labels);

#endif
