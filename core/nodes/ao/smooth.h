/* The denoiser: a smoothing spline along each linked run of a row, and then of a column (Eilers,
 * "A Perfect Smoother", 2003). Unlike a blur, it keeps a slope right up to the end of a run. */
#ifndef PT_NODES_AO_SMOOTH_H
#define PT_NODES_AO_SMOOTH_H

#include "nodes/ao/method.h"

enum { PT_AO_LEVELS = 4 };

/* How a texel of each level is treated. The spline reaches about twice the fourth root of the
 * stiffness over the weight, in texels, each way. */
struct pt_ao_spline {
    const uint8_t *levels; /* one to a texel */
    float weights[PT_AO_LEVELS];
    float stiffness[PT_AO_LEVELS];
};

/* The tile must have its links. `to` may be `from`. */
bool pt_ao_smooth(const struct pt_ao_tile *tile, const struct pt_ao_spline *spline,
                  const float *from, float *to, struct pt_error *err);

#endif
