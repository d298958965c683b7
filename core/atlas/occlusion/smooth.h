/* The denoiser: a smoothing spline along each linked run of a row, and then of a column (Eilers,
 * "A Perfect Smoother", 2003). Unlike a blur, it keeps a slope right up to the end of a run. */
#ifndef PT_ATLAS_OCCLUSION_SMOOTH_H
#define PT_ATLAS_OCCLUSION_SMOOTH_H

#include "atlas/occlusion/links.h"

enum { PT_AO_GRADES = 32 };

/* How the texels of one grade are treated. */
struct pt_ao_grade {
    float weight;
    float stiffness; /* against bends: the weight times the fourth power of a width in texels */
    float tension;   /* against slopes; more than 0 */
};

struct pt_ao_spline {
    const uint8_t *grade_of; /* one to a texel */
    struct pt_ao_grade grades[PT_RUN_CLASSES][PT_AO_GRADES];
};

/* The tile must have its links. `to` may be `from`. `leverage`, unless NULL, gets the share that
 * each texel's own value has in its result, which is about the share of its noise that is left. */
bool pt_ao_smooth(const struct pt_ao_tile *tile, const struct pt_ao_spline *spline,
                  const float *from, float *to, float *leverage, struct pt_error *err);

#endif
