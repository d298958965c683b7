/* Occlusion by rays, with or without the denoiser. */
#include "nodes/ao/rays.h"

#include "nodes/ao/points.h"

struct merging {
    struct pt_ao_tile *tile;
    float kept, added; /* the weights of the old mean and of the new sum */
};

static void merge(void *context, uint32_t texel, struct pt_vec4 sum)
{
    const struct merging *merging = context;
    const struct pt_ao_tile *tile = merging->tile;
    float *ao = &tile->ao->planes[0][texel];
    *ao = *ao * merging->kept + sum.w * merging->added;
    const float direction[] = {sum.x, sum.y, sum.z};
    for (int c = 0; tile->bent && c < 3; c++) {
        float *bent = &tile->bent->planes[c][texel];
        *bent = *bent * merging->kept + direction[c] * merging->added;
    }
}

bool pt_ao_add_rays(struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count, int first,
                    int end, struct pt_error *err)
{
    struct merging merging = {tile, (float)first / (float)end, 1 / (float)end};
    return pt_ao_cast(tile, texels, count, (struct pt_ao_cast){first, end, false, &merging, merge},
                      err);
}

static bool bake(struct pt_ao_tile *tile, struct pt_error *err)
{
    int samples = tile->lighting.samples ? tile->lighting.samples : PT_AO_DEFAULT_RAYS;
    if (tile->lighting.denoise)
        return pt_ao_denoise(tile, samples, err);
    return pt_ao_add_rays(tile, tile->raster.covered, tile->raster.covered_count, 0, samples, err);
}

const struct pt_ao_method pt_ao_rays = {"rays", bake};
