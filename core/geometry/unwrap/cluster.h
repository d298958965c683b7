/* Divides a surface into connected patches that are roughly flat and have short borders. */
#ifndef PT_GEOMETRY_UNWRAP_CLUSTER_H
#define PT_GEOMETRY_UNWRAP_CLUSTER_H

#include "geometry/unwrap/surface.h"

/* Gives each triangle a label below `*label_count`. No patch has more than `most_triangles`. */
bool pt_cluster(const struct pt_surface *surface, uint32_t most_triangles,
                const struct pt_monitor *monitor, uint32_t *labels, uint32_t *label_count,
                struct pt_error *err);

#endif
