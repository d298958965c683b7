/* Every texel casts a 64th of the samples, and borrows from its neighbours, whose directions are
 * different. Where the light changes too fast to borrow from afar, its filter is narrowed. Then
 * more rays go where they remove the most noise. The loop is that of Rousselle, Knaus and Zwicker,
 * "Adaptive Sampling and Reconstruction using Greedy Error Minimization", 2011. */
#include "atlas/occlusion/denoise.h"

#include "atlas/occlusion/links.h"
#include "atlas/occlusion/smooth.h"
#include "atlas/occlusion/trace.h"

#include <string.h>

/* A texel's grade is its level, at each of which it has cast twice the rays, plus LEVELS for each
 * round in which its filter was narrowed. */
enum { LEVELS = 8, TOP_LEVEL = 6, ROUNDS = PT_AO_ROUNDS };
enum { BLOCK = 4, BAND = 4 * PT_RASTER_BLOCK, BINS = 256, MOVES = LEVELS * LEVELS };

/* Texels whose centres are off the surface show little, and are allowed this much more variance. */
static const float rim_allowance = 10;

/* Each texel of a small map is seen large, and its rays cost little beside the rest of a job. So
 * one with fewer texels is allowed less variance in proportion, down to this share. */
static const double large_tile = 400000, small_tile_allowance = 0.4;

/* About how much of the work is done when each round begins, and when the last ends. */
static const double progress_at[ROUNDS + 1] = {0.35, 0.85, 0.97, 1};

struct block {
    float excess, count;
};

/* BAND rows of the tile, which one thread works on. */
struct band {
    const uint32_t *all;
    uint32_t *active; /* its texels that may yet change */
    uint32_t all_count, count;
    uint32_t moves[MOVES]; /* how many of them make each; then where those go in `sorted` */
    double counts[BINS], sums[BINS]; /* of the spreads that their filters leave */
};

struct denoiser {
    struct pt_ao_tile *tile;
    const struct pt_ao_tuning *tuning;
    int rays[LEVELS];     /* that a texel of each level has cast */
    float noises[LEVELS]; /* the variance of their mean, over a (1 - a) */
    float rigour;         /* scales the variances that are allowed, by the samples */
    float tolerance;      /* at level 0 */
    uint8_t *grades;
    uint8_t *moves;   /* a move is a texel's level now, times LEVELS, plus the one it needs */
    uint32_t *sorted; /* the active texels, in order of move */
    uint32_t active_count;
    struct band *bands;
    int band_count, round;
    float *smoothed, *wider, *leverage;
    struct block *blocks;
    double ray_count;
};

static bool smooth(const struct denoiser *denoiser, float widening, const float *from, float *to,
                   float *leverage, struct pt_error *err)
{
    struct pt_ao_spline spline = {.grade_of = denoiser->grades};
    const struct pt_ao_tuning *tuning = denoiser->tuning;
    for (int run = 0; run < PT_RUN_CLASSES; run++) {
        const float shrinking =
            fminf(powf(pt_run_length(run) / tuning->full_run, tuning->run_power), 1);
        for (int grade = 0; grade < (ROUNDS + 1) * LEVELS; grade++) {
            const float width = tuning->widths[grade / LEVELS] * widening * shrinking;
            const float weight = (float)denoiser->rays[grade % LEVELS] / (float)denoiser->rays[0];
            const float scale = weight * width * width;
            spline.grades[run][grade] =
                (struct pt_ao_grade){weight, scale * width * width, scale * tuning->tension};
        }
    }
    return pt_ao_smooth(denoiser->tile, &spline, from, to, leverage, err);
}

static inline struct block *block_of(const struct denoiser *denoiser, uint32_t texel)
{
    uint32_t width = denoiser->tile->tracer.raster.width;
    return &denoiser->blocks[texel / width / BLOCK * pt_divide_up((int)width, BLOCK) +
                             texel % width / BLOCK];
}

/* a (1 - a), and a little more, since where a few rays all agree, many might not. */
static inline float spread_at(const struct denoiser *denoiser, uint32_t texel)
{
    float ao = denoiser->smoothed[texel], spread = ao * (1 - ao);
    return PT_MAX(spread, 0) +
           denoiser->leverage[texel] * denoiser->noises[denoiser->grades[texel] % LEVELS];
}

static inline int level_for(const struct denoiser *denoiser, float spread, float tolerance)
{
    int level = 0;
    for (; level < TOP_LEVEL && spread * denoiser->noises[level] > tolerance; level++)
        tolerance *= denoiser->tuning->tolerance_growth;
    return level;
}

/* Sums over each block how much more the filter and a wider one disagree than noise explains. */
static void measure_blur(const struct denoiser *denoiser, const struct band *band,
                         float share_of_noise)
{
    for (uint32_t i = 0; i < band->count; i++) {
        uint32_t texel = band->active[i];
        float gap = denoiser->smoothed[texel] - denoiser->wider[texel];
        float noise = spread_at(denoiser, texel) * denoiser->leverage[texel] *
                      denoiser->noises[denoiser->grades[texel] % LEVELS];
        struct block *block = block_of(denoiser, texel);
        block->excess += gap * gap - share_of_noise * noise;
        block->count++;
    }
}

/* Leaves in `wider` what is left of each active texel's spread after its filter, and marks the
 * narrowed ones by a move that is not zero. */
static void narrow_filters(const struct denoiser *denoiser, const struct band *band)
{
    for (uint32_t i = 0; i < band->count; i++) {
        uint32_t texel = band->active[i];
        const struct block *block = block_of(denoiser, texel);
        int narrowed = denoiser->grades[texel] / LEVELS;
        float limit = denoiser->tuning->blur_limits[narrowed],
              gain = denoiser->tuning->leverage_gains[narrowed];
        bool blurred = block->excess > limit * limit * denoiser->rigour * block->count;
        float leverage = denoiser->leverage[texel];
        if (blurred)
            leverage *= gain / (1 + (gain - 1) * leverage);
        /* Neighbours fill in each other's directions, so many are worth more than their number. */
        denoiser->wider[texel] = spread_at(denoiser, texel) * leverage * sqrtf(leverage);
        denoiser->grades[texel] += blurred * LEVELS;
        denoiser->moves[texel] = blurred;
    }
}

/* Spreads are at most about a quarter, and mostly far less, so the bins go by their roots. */
static void count_spreads(const struct denoiser *denoiser, struct band *band)
{
    for (uint32_t i = 0; i < band->count; i++) {
        uint32_t texel = band->active[i];
        if (denoiser->tile->tracer.raster.coverage[texel] != PT_CENTRE_COVERED)
            continue;
        int bin = (int)PT_MIN(sqrtf(denoiser->wider[texel]) * 1.5F * BINS, BINS - 1);
        band->counts[bin]++;
        band->sums[bin] += denoiser->wider[texel];
    }
}

static bool judge_band(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct denoiser *denoiser = context;
    measure_blur(denoiser, &denoiser->bands[index], denoiser->tuning->noise_in_gap);
    narrow_filters(denoiser, &denoiser->bands[index]);
    if (denoiser->round == 0)
        count_spreads(denoiser, &denoiser->bands[index]);
    return true;
}

/* Tightens the tolerance until the whole tile will be clean enough, however intricate it is. */
static void choose_tolerance(struct denoiser *denoiser)
{
    double counts[BINS] = {0}, sums[BINS] = {0}, total = 0;
    for (int i = 0; i < denoiser->band_count; i++) {
        for (int bin = 0; bin < BINS; bin++) {
            counts[bin] += denoiser->bands[i].counts[bin];
            sums[bin] += denoiser->bands[i].sums[bin];
            total += denoiser->bands[i].counts[bin];
        }
    }
    const float texel_noise = denoiser->tuning->texel_noise,
                tile_noise = denoiser->tuning->tile_noise;
    const double allowed = tile_noise * tile_noise * denoiser->rigour *
                           PT_CLAMP(total / large_tile, small_tile_allowance, 1);
    denoiser->tolerance = texel_noise * texel_noise * denoiser->rigour;
    for (int attempt = 0; attempt < 50; attempt++) {
        double noise = 0;
        for (int bin = 0; bin < BINS; bin++) {
            float spread = (float)(sums[bin] / PT_MAX(counts[bin], 1));
            noise += sums[bin] * denoiser->noises[level_for(denoiser, spread, denoiser->tolerance)];
        }
        if (noise <= total * allowed)
            return;
        denoiser->tolerance *= 0.95F;
    }
}

/* Texels that were not narrowed and need no more rays are done with. */
static bool plan_moves(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct denoiser *denoiser = context;
    struct band *band = &denoiser->bands[index];
    memset(band->moves, 0, sizeof band->moves);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < band->count; i++) {
        uint32_t texel = band->active[i];
        bool rim = denoiser->tile->tracer.raster.coverage[texel] != PT_CENTRE_COVERED;
        int from = denoiser->grades[texel] % LEVELS;
        int to = level_for(denoiser, denoiser->wider[texel],
                           denoiser->tolerance * (rim ? rim_allowance : 1));
        *block_of(denoiser, texel) = (struct block){0};
        if (to <= from && !denoiser->moves[texel])
            continue;
        to = PT_MAX(from, to);
        denoiser->grades[texel] += to - from;
        denoiser->moves[texel] = (uint8_t)(from * LEVELS + to);
        band->moves[denoiser->moves[texel]]++;
        band->active[kept++] = texel;
    }
    band->count = kept;
    return true;
}

static bool sort_band(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct denoiser *denoiser = context;
    struct band *band = &denoiser->bands[index];
    for (uint32_t i = 0; i < band->count; i++)
        denoiser->sorted[band->moves[denoiser->moves[band->active[i]]]++] = band->active[i];
    return true;
}

static bool each_band(struct denoiser *denoiser, __typeof__(sort_band) *run, struct pt_error *err)
{
    return pt_pool_for(denoiser->tile->tracer.pool, denoiser->band_count, run, denoiser, err);
}

/* The texels that make a move then lie in `sorted` from its start to the next one's. */
static bool sort_by_move(struct denoiser *denoiser, uint32_t starts[MOVES + 1],
                         struct pt_error *err)
{
    uint32_t total = 0;
    for (int move = 0; move < MOVES; move++) {
        starts[move] = total;
        for (int i = 0; i < denoiser->band_count; i++) {
            uint32_t count = denoiser->bands[i].moves[move];
            denoiser->bands[i].moves[move] = total;
            total += count;
        }
    }
    starts[MOVES] = denoiser->active_count = total;
    return each_band(denoiser, sort_band, err);
}

static bool add_rays(struct denoiser *denoiser, struct pt_error *err)
{
    uint32_t starts[MOVES + 1];
    if (!each_band(denoiser, plan_moves, err) || !sort_by_move(denoiser, starts, err))
        return false;
    double costs[MOVES], total = 0;
    for (int move = 0; move < MOVES; move++) {
        int added = denoiser->rays[move % LEVELS] - denoiser->rays[move / LEVELS];
        costs[move] = (double)(starts[move + 1] - starts[move]) * added;
        total += costs[move];
    }
    denoiser->ray_count += total;
    struct pt_ao_tile *tile = denoiser->tile;
    const double *progress = &progress_at[denoiser->round];
    tile->tracer.after = 1 - progress[0];
    for (int move = 0; move < MOVES; move++) {
        if (costs[move] == 0)
            continue;
        tile->tracer.before = 1 - tile->tracer.after;
        tile->tracer.after -= costs[move] / total * (progress[1] - progress[0]);
        if (!pt_ao_add_rays(tile, denoiser->sorted + starts[move], starts[move + 1] - starts[move],
                            denoiser->rays[move / LEVELS], denoiser->rays[move % LEVELS], err))
            return false;
    }
    return true;
}

static bool measure_detail(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct denoiser *denoiser = context;
    const struct band *band = &denoiser->bands[index];
    for (uint32_t i = 0; i < band->all_count; i++) {
        const uint32_t texel = band->all[i];
        const float gap = denoiser->smoothed[texel] - denoiser->wider[texel];
        struct block *block = block_of(denoiser, texel);
        block->excess += gap * gap;
        block->count += spread_at(denoiser, texel) * denoiser->leverage[texel] *
                        denoiser->noises[denoiser->grades[texel] % LEVELS];
    }
    return true;
}

/* Wiener's gain for a block's gap, by the sums of it and of its neighbours. */
static float gain_at(const struct denoiser *denoiser, int x, int y)
{
    const struct pt_raster *raster = &denoiser->tile->tracer.raster;
    const int columns = pt_divide_up(raster->width, BLOCK),
              rows = pt_divide_up(raster->height, BLOCK);
    float energy = 1e-20F, noise = 0;
    for (int k = 0; k < 9; k++) {
        const int column = PT_CLAMP(x + k % 3 - 1, 0, columns - 1),
                  row = PT_CLAMP(y + k / 3 - 1, 0, rows - 1);
        const float weight = k == 4 ? 6.0F : k % 2 ? 2.0F : 1.0F;
        energy += weight * denoiser->blocks[row * columns + column].excess;
        noise += weight * denoiser->blocks[row * columns + column].count;
    }
    return denoiser->tuning->most_detail *
           PT_MAX(1 - denoiser->tuning->noise_in_detail * noise / energy, 0);
}

static bool keep_detail(void *context, size_t index, struct pt_error *err)
{
    (void)err;
    const struct denoiser *denoiser = context;
    const int width = denoiser->tile->tracer.raster.width,
              height = denoiser->tile->tracer.raster.height;
    float *ao = denoiser->tile->ao->planes[0];
    for (int top = (int)index * BAND; top < PT_MIN(((int)index + 1) * BAND, height); top += BLOCK) {
        for (int left = 0; left < width; left += BLOCK) {
            const float gain = gain_at(denoiser, left / BLOCK, top / BLOCK);
            for (size_t y = top; y < (size_t)PT_MIN(top + BLOCK, height); y++)
                for (size_t texel = y * width + left;
                     texel < y * width + PT_MIN(left + BLOCK, width); texel++)
                    ao[texel] = denoiser->wider[texel] +
                                gain * (denoiser->smoothed[texel] - denoiser->wider[texel]);
        }
    }
    return true;
}

static bool make_bands(struct denoiser *denoiser, struct pt_arena *arena, struct pt_error *err)
{
    const struct pt_raster *raster = &denoiser->tile->tracer.raster;
    denoiser->active_count = raster->covered_count;
    denoiser->band_count = pt_divide_up(raster->height, BAND);
    uint32_t *active = pt_copy(arena, raster->covered, raster->covered_count, sizeof *active, err);
    if (!active || !(denoiser->bands = PT_NEW(arena, struct band, denoiser->band_count, err)))
        return false;
    for (uint32_t i = 0, at = 0; i < (uint32_t)denoiser->band_count; i++) {
        uint32_t first = at, end_texel = (i + 1) * BAND * raster->width;
        while (at < raster->covered_count && active[at] < end_texel)
            at++;
        denoiser->bands[i].active = active + first;
        denoiser->bands[i].all = raster->covered + first;
        denoiser->bands[i].all_count = denoiser->bands[i].count = at - first;
    }
    return true;
}

static bool make_room(struct denoiser *denoiser, struct pt_arena *arena, struct pt_error *err)
{
    const struct pt_raster *raster = &denoiser->tile->tracer.raster;
    size_t count = (size_t)raster->width * raster->height;
    size_t blocks =
        (size_t)pt_divide_up(raster->width, BLOCK) * pt_divide_up(raster->height, BLOCK);
    return make_bands(denoiser, arena, err) &&
           (denoiser->grades = PT_NEW(arena, uint8_t, count, err)) &&
           (denoiser->moves = PT_NEW(arena, uint8_t, count, err)) &&
           (denoiser->sorted = PT_NEW(arena, uint32_t, raster->covered_count, err)) &&
           (denoiser->smoothed = PT_NEW(arena, float, count, err)) &&
           (denoiser->wider = PT_NEW(arena, float, count, err)) &&
           (denoiser->leverage = PT_NEW(arena, float, count, err)) &&
           (denoiser->blocks = PT_NEW(arena, struct block, blocks, err));
}

static bool refine(struct denoiser *denoiser, struct pt_error *err)
{
    struct pt_ao_tile *tile = denoiser->tile;
    const float *ao = tile->ao->planes[0];
    for (; denoiser->round < ROUNDS && denoiser->active_count; denoiser->round++) {
        if (!smooth(denoiser, 1, ao, denoiser->smoothed, denoiser->leverage, err) ||
            !smooth(denoiser, denoiser->tuning->widening, ao, denoiser->wider, NULL, err) ||
            !each_band(denoiser, judge_band, err))
            return false;
        if (denoiser->round == 0)
            choose_tolerance(denoiser);
        if (!add_rays(denoiser, err))
            return false;
    }
    pt_say(tile->tracer.monitor, PT_DETAIL, (struct pt_place){0}, "cast %.1f rays a texel",
           denoiser->rays[0] + denoiser->ray_count / PT_MAX(tile->tracer.raster.covered_count, 1));
    for (int c = 0; tile->bent && c < 3; c++)
        if (!smooth(denoiser, 1, tile->bent->planes[c], tile->bent->planes[c], NULL, err))
            return false;
    return smooth(denoiser, 1, ao, denoiser->smoothed, denoiser->leverage, err) &&
           smooth(denoiser, denoiser->tuning->widening, ao, denoiser->wider, NULL, err) &&
           each_band(denoiser, measure_detail, err) && each_band(denoiser, keep_detail, err);
}

bool pt_ao_denoise(struct pt_ao_tile *tile, int samples, const struct pt_ao_tuning *tuning,
                   struct pt_error *err)
{
    struct denoiser denoiser = {.tile = tile,
                                .tuning = tuning,
                                .rigour =
                                    powf(PT_AO_DEFAULT_RAYS / (float)samples, tuning->convergence)};
    /* The lattice is at its best in powers of two, and four rays are the least that find a wall. */
    int rays = 4;
    while (2 * rays <= samples)
        rays *= 2;
    for (int level = 0; level <= TOP_LEVEL; level++) {
        denoiser.rays[level] = PT_MAX(rays >> (TOP_LEVEL - level), 4);
        denoiser.noises[level] =
            tuning->noise_scale / powf((float)denoiser.rays[level], tuning->convergence);
    }
    tile->tracer.after = 1 - progress_at[0];
    if (!pt_ao_add_rays(tile, tile->tracer.raster.covered, tile->tracer.raster.covered_count, 0,
                        denoiser.rays[0], err))
        return false;
    tile->tracer.before = progress_at[0];
    struct pt_arena scratch = {0};
    bool ok =
        pt_ao_link(tile, err) && make_room(&denoiser, &scratch, err) && refine(&denoiser, err);
    pt_arena_clear(&scratch);
    tile->tracer.before = tile->tracer.after = 0;
    return ok;
}
