/* Finds the padding and the largest scale at which the charts fit the atlas. */
#ifndef PT_GEOMETRY_UNWRAP_PACK_H
#define PT_GEOMETRY_UNWRAP_PACK_H

#include "geometry/unwrap/charts.h"

/* Writes, in `uvs`, the place of each corner of the mesh that is in a chart, and fills in the
 * copies of the options' blocks. */
bool pt_pack(const struct pt_charts *charts, const struct pt_unwrap_options *options,
             struct pt_vec2 *uvs, struct pt_unwrap_result *result, struct pt_error *err);

#endif
