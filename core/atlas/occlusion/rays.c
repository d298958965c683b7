/* Occlusion by rays, with or without the denoiser. */
#include "atlas/occlusion/denoise.h"
#include "atlas/occlusion/trace.h"

static bool bake(struct pt_ao_tile *tile, struct pt_error *err)
{
    int samples = tile->lighting.samples ? tile->lighting.samples : PT_AO_DEFAULT_RAYS;
    if (tile->lighting.denoise)
        return pt_ao_denoise(tile, samples, &pt_ao_fitted_tuning, err);
    return pt_ao_add_rays(tile, tile->tracer.raster.covered, tile->tracer.raster.covered_count, 0,
                          samples, err);
}

const struct pt_ao_method pt_ao_rays = {"rays", bake};
