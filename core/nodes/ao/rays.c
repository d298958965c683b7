/* Occlusion by rays. With the denoiser, every texel casts a 64th of the samples and borrows the
 * rest from its neighbours, whose directions are different. Where it has too few neighbours, or
 * where the light changes too fast to borrow from afar, it goes up a level: four times the rays,
 * and half the reach. Comparing two widths of filter is from Rousselle, Knaus and Zwicker,
 * "Adaptive Sampling and Reconstruction using Greedy Error Minimization", 2011. */
#include "nodes/ao/links.h"
#include "nodes/ao/points.h"
#include "nodes/ao/smooth.h"

enum { DEFAULT_SAMPLES = 256, TOP_LEVEL = PT_AO_LEVELS - 1, BLOCK = 4 };

struct refinement {
    struct pt_ao_tile *tile;
    int samples, rays[PT_AO_LEVELS]; /* that a texel of each level has cast */
    uint8_t *levels;
    uint32_t *chosen;
    float *narrow, *wide;
    struct block {
        float squares, count;
    } * blocks;
};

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

/* Takes texels that have cast `first` rays on to `end`. */
static bool add_rays(struct pt_ao_tile *tile, const uint32_t *texels, uint32_t count, int first,
                     int end, struct pt_error *err)
{
    struct merging merging = {tile, (float)first / (float)end, 1 / (float)end};
    pt_say(tile->monitor, PT_DETAIL, (struct pt_place){0}, "%u texels go on to %d rays", count,
           end);
    return pt_ao_cast(tile, texels, count, (struct pt_ao_cast){first, end, false, &merging, merge},
                      err);
}

static bool smooth(const struct refinement *refinement, float stiffness, const float *from,
                   float *to, struct pt_error *err)
{
    struct pt_ao_spline spline = {refinement->levels, .weights = {1, 4, 16, 64}};
    for (int level = 0; level < TOP_LEVEL; level++)
        spline.stiffness[level] = stiffness / powf(spline.weights[level], 1);
    return pt_ao_smooth(refinement->tile, &spline, from, to, err);
}

static struct block *block_of(const struct refinement *refinement, uint32_t texel)
{
    uint32_t width = refinement->tile->raster.width;
    return &refinement->blocks[texel / width / BLOCK * pt_divide_up((int)width, BLOCK) +
                               texel % width / BLOCK];
}

/* Sums over each block how far a narrow filter and a wide one disagree on the listed texels. */
static bool measure_doubt(struct refinement *refinement, const uint32_t *texels, uint32_t count,
                          struct pt_error *err)
{
    const float *ao = refinement->tile->ao->planes[0];
    if (!smooth(refinement, 8, ao, refinement->narrow, err) ||
        !smooth(refinement, 128, ao, refinement->wide, err))
        return false;
    for (uint32_t i = 0; i < count; i++)
        *block_of(refinement, texels[i]) = (struct block){0};
    for (uint32_t i = 0; i < count; i++) {
        float gap = refinement->narrow[texels[i]] - refinement->wide[texels[i]];
        struct block *block = block_of(refinement, texels[i]);
        *block = (struct block){block->squares + gap * gap, block->count + 1};
    }
    return true;
}

static bool refine(struct refinement *refinement, struct pt_error *err)
{
    struct pt_ao_tile *tile = refinement->tile;
    const int least_support[] = {16, 6, 2};
    float tolerance = 0.012F * powf((float)DEFAULT_SAMPLES / (float)refinement->samples, 0.75F);
    const uint32_t *texels = tile->raster.covered;
    uint32_t count = tile->raster.covered_count;
    for (int level = 0; level < TOP_LEVEL && count; level++) {
        if (!measure_doubt(refinement, texels, count, err))
            return false;
        uint32_t chosen = 0;
        for (uint32_t i = 0; i < count; i++) {
            uint32_t texel = texels[i];
            const struct block *block = block_of(refinement, texel);
            if (tile->support[texel] < least_support[level] ||
                block->squares > tolerance * tolerance * block->count) {
                refinement->levels[texel]++;
                refinement->chosen[chosen++] = texel;
            }
        }
        texels = refinement->chosen;
        count = chosen;
        tolerance *= 1.5F;
        if (!add_rays(tile, texels, count, refinement->rays[level], refinement->rays[level + 1],
                      err))
            return false;
    }
    return true;
}

static bool make_room(struct refinement *refinement, struct pt_arena *arena, struct pt_error *err)
{
    const struct pt_raster *raster = &refinement->tile->raster;
    size_t count = (size_t)raster->width * raster->height;
    size_t blocks =
        (size_t)pt_divide_up(raster->width, BLOCK) * pt_divide_up(raster->height, BLOCK);
    return (refinement->levels = PT_NEW(arena, uint8_t, count, err)) &&
           (refinement->chosen = PT_NEW(arena, uint32_t, raster->covered_count, err)) &&
           (refinement->narrow = PT_NEW(arena, float, count, err)) &&
           (refinement->wide = PT_NEW(arena, float, count, err)) &&
           (refinement->blocks = PT_NEW(arena, struct block, blocks, err));
}

static bool denoise(struct refinement *refinement, struct pt_error *err)
{
    struct pt_ao_tile *tile = refinement->tile;
    struct pt_arena scratch = {0};
    float stiffness = 32;
    bool ok = pt_ao_link(tile, err) && make_room(refinement, &scratch, err) &&
              refine(refinement, err) &&
              smooth(refinement, stiffness, tile->ao->planes[0], tile->ao->planes[0], err);
    for (int c = 0; ok && tile->bent && c < 3; c++)
        ok = smooth(refinement, stiffness, tile->bent->planes[c], tile->bent->planes[c], err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool bake(struct pt_ao_tile *tile, struct pt_error *err)
{
    const struct pt_ao_lighting *lighting = &tile->lighting;
    struct refinement refinement = {tile, .samples = lighting->samples ? lighting->samples
                                                                       : DEFAULT_SAMPLES};
    for (int level = 0; level < PT_AO_LEVELS; level++)
        refinement.rays[level] = 4 * pt_divide_up(refinement.samples, 4 << 2 * (TOP_LEVEL - level));
    return add_rays(tile, tile->raster.covered, tile->raster.covered_count, 0,
                    refinement.rays[lighting->denoise ? 0 : TOP_LEVEL], err) &&
           (!lighting->denoise || denoise(&refinement, err));
}

const struct pt_ao_method pt_ao_rays = {"rays", bake};
