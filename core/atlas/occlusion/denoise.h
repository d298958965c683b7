/* Adaptive sampling, with a filter that runs along the surface. */
#ifndef PT_ATLAS_OCCLUSION_DENOISE_H
#define PT_ATLAS_OCCLUSION_DENOISE_H

#include "atlas/occlusion/method.h"
#include "atlas/occlusion/tuning.h"

/* Bakes the tile with as few rays as will do, and no texel with more than `samples`. */
bool pt_ao_denoise(struct pt_ao_tile *tile, int samples, const struct pt_ao_tuning *tuning,
                   struct pt_error *err);

#endif
