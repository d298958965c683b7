/* Linked into proctex in place of the denoiser, it writes the tape that $TAPE names. */
#include "atlas/occlusion/denoise.h"
#include "atlas/occlusion/links.h"
#include "atlas/occlusion/trace.h"
#include "base/hash.h"
#include "tape.h"

#include <stdio.h>
#include <stdlib.h>

enum { TRUE_TEXELS = 30000, FIRST_TRUE_RAY = 2048, TRUE_RAYS = 2048 };

static void take_truth(void *truth, uint32_t texel, struct pt_vec4 sum)
{
    ((float *)truth)[texel] = sum.w / TRUE_RAYS;
}

static bool write_truth(const struct pt_ao_tile *tile, FILE *tape, struct pt_error *err)
{
    const struct pt_raster *raster = &tile->tracer.raster;
    const size_t texels = (size_t)raster->width * raster->height;
    float *truth = PT_NEW(tile->scratch, float, texels, err);
    uint32_t *chosen = truth ? PT_NEW(tile->scratch, uint32_t, raster->covered_count, err) : NULL,
             count = 0;
    if (!chosen)
        return false;
    for (size_t i = 0; i < texels; i++)
        truth[i] = -1;
    for (uint32_t i = 0; i < raster->covered_count; i++)
        if (raster->coverage[raster->covered[i]] == PT_CENTRE_COVERED &&
            pt_hash(i) % raster->covered_count < TRUE_TEXELS)
            chosen[count++] = raster->covered[i];
    const struct pt_ao_trace rays = {FIRST_TRUE_RAY, FIRST_TRUE_RAY + TRUE_RAYS, false, truth,
                                     take_truth};
    return pt_ao_trace(tile, chosen, count, rays, err) &&
           fwrite(truth, sizeof *truth, texels, tape) == texels;
}

bool pt_ao_denoise(struct pt_ao_tile *tile, int samples, const struct pt_ao_tuning *tuning,
                   struct pt_error *err)
{
    (void)samples, (void)tuning;
    const struct pt_raster *raster = &tile->tracer.raster;
    const size_t texels = (size_t)raster->width * raster->height;
    const char *path = getenv("TAPE");
    FILE *tape = path ? fopen(path, "wb") : NULL;
    if (!tape)
        return pt_fail(err, PT_FAILED, "cannot write $TAPE");
    bool ok = true;
    for (int level = 0, rays = 0; ok && level < TAPE_LEVELS; rays = TAPE_FIRST_RAYS << level++) {
        ok = pt_ao_add_rays(tile, raster->covered, raster->covered_count, rays,
                            TAPE_FIRST_RAYS << level, err) &&
             pt_ao_link(tile, err);
        if (ok && level == 0) {
            fwrite(&(struct tape_head){raster->width, raster->height}, sizeof(struct tape_head), 1,
                   tape);
            fwrite(raster->coverage, 1, texels, tape);
            fwrite(tile->links, 1, texels, tape);
        }
        fwrite(tile->ao->planes[0], sizeof(float), texels, tape);
    }
    ok = ok && write_truth(tile, tape, err);
    return !fclose(tape) && ok;
}
