/* The two halves of the rays method. */
#ifndef PT_NODES_AO_RAYS_H
#define PT_NODES_AO_RAYS_H

#include "nodes/ao/method.h"

enum { PT_AO_DEFAULT_RAYS = 256 };

/* Takes texels whose values are the means of `first` rays on to the means of `end`. */
bool pt_ao_add_rays(struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count, int first,
                    int end, struct pt_error *err);

/* Bakes the tile with as few rays as will do, and no texel with more than about `samples`. */
bool pt_ao_denoise(struct pt_ao_tile *tile, int samples, struct pt_error *err);

#endif
