#include "geometry/unwrap/pack.h"

#include "base/limits.h"

#include <stdlib.h>

/* The share of the atlas that padded charts are first expected to fill. */
#define TYPICAL_FILL 0.8
/* The padding gives way when it would leave the charts less of the atlas than this. */
#define LEAST_COVERAGE 0.1
/* A few long wires are squeezed, up to this share of the area, and do not shrink the rest. */
#define MOST_SQUEEZED 0.03
/* More is squeezed if that would leave less of the atlas covered than this. One that is not square
 * suits few charts as they are, so there the only limit is the room. */
#define SQUEEZE_TO_COVER 0.55
/* The search ends when the scale is known to within this factor. */
#define PRECISION 1.006

/* Cells are larger than texels only while the grid, and a typical chart, stay this many across. */
enum { LEAST_GRID = 1024, LEAST_CHART_CELLS = 48 };
enum { MOST_TRIALS = 8, MOST_SQUEEZE = 4096, MANY_ISLANDS = 2000 };
/* By this trial the scale has shrunk so far that every chart is as small as it can be. */
enum { LAST_TRIAL = 32 };
/* With few charts much is down to luck, and a trial is quick, so other arrangements are tried. */
enum { MOST_VARIANTS = 32, VARIANT_PLACEMENTS = 800 };

struct packing {
    const struct pt_unwrap_options *options;
    struct pt_layout layout, best;
    struct pt_pose *spare_poses[2];
    struct pt_islands *islands;
    double area, perimeter, longest, broadest; /* the sums count each copy */
};

static void measure(struct packing *packing)
{
    const struct pt_island *at = packing->islands->of_charts;
    for (; at < packing->islands->of_charts + packing->islands->own_count; at++) {
        packing->area += at->drawn * at->area;
        packing->perimeter += at->drawn * at->perimeter;
        packing->longest = PT_MAX(packing->longest, at->size.x);
        packing->broadest = PT_MAX(packing->broadest, at->size.y);
    }
}

/* The texels that the islands take at a scale, roughly, with a gap around each. */
static double footprint(const struct packing *packing, double scale, double gap)
{
    struct pt_layout layout = packing->layout;
    layout.scale = scale;
    double texels = packing->islands->chart_count * gap * gap;
    const struct pt_island *at = packing->islands->of_charts;
    for (; at < packing->islands->of_charts + packing->islands->own_count; at++) {
        const struct pt_point sides = pt_layout_sides(&layout, at);
        texels +=
            at->drawn * (at->area * (sides.x / at->size.x) * (sides.y / at->size.y) +
                         at->perimeter * (sides.x + sides.y) / (at->size.x + at->size.y) * gap / 2);
    }
    return texels;
}

static double gap_of(const struct packing *packing)
{
    return packing->layout.padding + packing->layout.cell / 2.0;
}

/* The inverse of `footprint`; 0 if the gaps alone take more. */
static double scale_for(const struct packing *packing, double texels, double gap)
{
    const struct pt_layout *layout = &packing->layout;
    const double half = packing->perimeter * gap / 4;
    const double rest = PT_MAX(texels - packing->islands->chart_count * gap * gap, 0);
    double low = rest / (sqrt(half * half + packing->area * rest) + half),
           high = low * MOST_SQUEEZE;
    if (packing->longest * low <=
        PT_MIN(layout->width, layout->height) * layout->cell - layout->padding)
        return low;
    /* Once every chart is squeezed both ways, a larger scale adds nothing. */
    texels = fmin(texels, 0.9999 * footprint(packing, high, gap));
    while (high > low * 1.0005) {
        const double middle = sqrt(low * high);
        *(footprint(packing, middle, gap) < texels ? &low : &high) = middle;
    }
    return high;
}

static bool has_room(const struct packing *packing)
{
    const struct pt_layout *layout = &packing->layout;
    int side = pt_layout_least_side(layout), columns = layout->width / side,
        rows = layout->height / side;
    return (double)columns * rows >= packing->islands->chart_count;
}

static bool refuse_size(const struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    /* A larger atlas may be cut into more charts, so ask for plenty. */
    int side = 16;
    while (side < PT_MAX_IMAGE_SIDE && (double)side * side < 16.0 * packing->islands->chart_count)
        side *= 2;
    return pt_fail(
        err, PT_BAD_INPUT,
        "the mesh unwraps into %.0f charts, too many for %d x %d texels; use a size of %d "
        "or more, or a mesh with fewer separate pieces",
        packing->islands->chart_count, options->width, options->height, side);
}

int pt_pack_cell(double texels, double chart_count)
{
    return (int)fmax(
        fmin(sqrt(texels) / LEAST_GRID, sqrt(texels / chart_count) / LEAST_CHART_CELLS), 1);
}

static bool choose_grid(struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    struct pt_layout *layout = &packing->layout;
    double texels = (double)options->width * options->height;
    layout->cell = pt_pack_cell(texels, packing->islands->chart_count);
    layout->width = options->width / layout->cell;
    layout->height = options->height / layout->cell;
    layout->padding = PT_CLAMP(options->padding, 1, PT_MAX_IMAGE_SIDE);
    for (; layout->padding > 1; layout->padding--) {
        double scale = scale_for(packing, TYPICAL_FILL * texels, gap_of(packing));
        if (has_room(packing) && footprint(packing, scale, 0) >= LEAST_COVERAGE * texels)
            break;
    }
    return has_room(packing) || refuse_size(packing, err);
}

/* The scale at which a trial's packing would just have reached the top, kept within what is known
 * to fit and to fail. */
static double next_scale(const struct packing *packing, double fits, double fails, int trial)
{
    const struct pt_layout *layout = &packing->layout;
    double share = (double)layout->height / layout->rows_used;
    double gap = gap_of(packing);
    double scale = scale_for(packing, footprint(packing, layout->scale, gap) * share, gap);
    if (fits == 0)
        return PT_CLAMP(scale, 0.7 * fails, fails) * pow(0.993, 1 << PT_MIN(trial, 8));
    double range = fmin(fails - fits, 0.3 * fits);
    if (fails > 1.3 * fits)
        return PT_CLAMP(scale, fits * (1 + 0.01 * (trial + 1)), fits + range);
    return PT_CLAMP(scale, fits + 0.3 * range, fits + 0.7 * range);
}

/* A scale beyond which the islands cannot fit, by their area or by their sizes. */
static double largest_scale(const struct packing *packing)
{
    const struct pt_layout *layout = &packing->layout;
    const struct pt_island *charts = packing->islands->of_charts;
    const uint32_t count = packing->islands->own_count;
    double longest = packing->longest;
    for (;; longest *= 0.9) {
        double squeezed = 0;
        for (uint32_t i = 0; i < count; i++)
            squeezed += charts[i].size.x > 0.9 * longest ? charts[i].drawn * charts[i].area : 0;
        if (squeezed > MOST_SQUEEZED * packing->area)
            break;
    }
    const double width = layout->width * layout->cell - layout->padding;
    const double height = layout->height * layout->cell - layout->padding;
    const double whole =
        fmin(fmax(width, height) / longest, fmin(width, height) / packing->broadest);
    const double full = scale_for(packing, width * height, 0);
    return width != height
               ? full
               : PT_CLAMP(whole, scale_for(packing, SQUEEZE_TO_COVER * width * height, 0), full);
}

static bool run_layout(void *layouts, size_t index, struct pt_error *err)
{
    return pt_layout_run((struct pt_layout *)layouts + index, err);
}

/* Runs the layout, and beside it a second at another scale or variant, unless there are blocks,
 * which hold one scale at a time. The larger that fits becomes the best, `*fails` is lowered to the
 * smaller that does not, and the packing's own layout is left as the one that came nearer. */
static bool try_layouts(struct packing *packing, struct pt_layout second, int trial, double *fails,
                        struct pt_error *err)
{
    struct pt_layout both[] = {packing->layout, second};
    const size_t count = packing->options->block_count ? 1 : 2;
    both[0].poses = packing->spare_poses[0];
    both[1].poses = packing->spare_poses[1];
    if (!pt_progress(packing->options->monitor, PT_UNWRAP_TASK, 1 - 0.2 / (trial + 1), err) ||
        !pt_islands_scale(packing->islands, both, false, err) ||
        !pt_pool_for(packing->options->pool, count, run_layout, both, err))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (both[i].rows_used <= both[i].height && both[i].scale > packing->best.scale) {
            packing->spare_poses[i] = packing->best.poses;
            packing->best = both[i];
        }
    }
    for (size_t i = 0; i < count; i++)
        if (both[i].rows_used > both[i].height && both[i].scale > packing->best.scale)
            *fails = fmin(*fails, both[i].scale);
    packing->layout = both[count > 1 && abs(both[1].rows_used - both[1].height) <
                                            abs(both[0].rows_used - both[0].height)];
    return true;
}

static bool try_variants(struct packing *packing, double largest, int trial, struct pt_error *err)
{
    struct pt_layout *layout = &packing->layout, *best = &packing->best;
    const uint32_t placements = PT_MAX(layout->count, packing->islands->own_count);
    const uint32_t step = packing->options->block_count ? 1 : 2;
    const uint32_t variants = PT_MIN(VARIANT_PLACEMENTS / placements, MOST_VARIANTS);
    double before = best->scale, ignored = largest;
    for (uint32_t i = 0, next = 1; best->count && i < variants && best->scale * PRECISION < largest;
         i += step) {
        /* One that has just fitted may have room for more. */
        layout->variant = best->scale > before ? best->variant : next++;
        before = best->scale;
        layout->scale = fmin(best->scale * 1.012, largest);
        struct pt_layout second = *layout;
        second.variant = next++;
        if (!try_layouts(packing, second, trial++, &ignored, err))
            return false;
    }
    return true;
}

/* At a scale small enough all the charts are equal squares, for which there is room. Only the
 * corners that blocks waste can then leave it without a best layout. */
static bool search_scale(struct pt_arena *arena, struct packing *packing, struct pt_error *err)
{
    struct pt_layout *layout = &packing->layout, *best = &packing->best;
    if (!(best->poses = PT_NEW(arena, struct pt_pose, layout->count, err)) ||
        !(packing->spare_poses[0] = PT_NEW(arena, struct pt_pose, layout->count, err)) ||
        !(packing->spare_poses[1] = PT_NEW(arena, struct pt_pose, layout->count, err)))
        return false;
    const double texels = (double)packing->options->width * packing->options->height;
    double largest = largest_scale(packing), fails = largest;
    const double guess = scale_for(packing, TYPICAL_FILL * texels, gap_of(packing));
    layout->scale = PT_CLAMP(guess, fails / 100, fails * 0.999);
    const int most_trials = packing->options->block_count ? MOST_TRIALS : MOST_TRIALS / 2;
    /* Very many islands are slow to lay out, and most of them only gain or lose whole texels. */
    const double precision = layout->count > MANY_ISLANDS ? 1.015 : PRECISION;
    int trial = 0;
    while (best->count ? trial < most_trials && fails > best->scale * precision
                       : trial < LAST_TRIAL) {
        /* The second goes toward the side of which less is known. */
        struct pt_layout second = *layout;
        const double low = best->count ? best->scale : 0.96 * layout->scale,
                     high = fmin(fails, (trial ? 1.02 : 1.16) * layout->scale);
        second.scale =
            sqrt(layout->scale * (high / layout->scale > layout->scale / low ? high : low));
        if (!try_layouts(packing, second, trial, &fails, err))
            return false;
        layout->scale = next_scale(packing, best->scale, fails, trial++);
    }
    return try_variants(packing, largest, trial, err);
}

bool pt_pack(struct pt_arena *arena, struct pt_islands *islands, struct pt_page *page,
             struct pt_error *err)
{
    const struct pt_unwrap_options *options = islands->options;
    struct packing packing = {
        .options = options,
        .islands = islands,
        .layout = {.islands = islands->in_atlas, .count = islands->atlas_count}};
    measure(&packing);
    if (!choose_grid(&packing, err))
        return false;
    for (; !packing.best.count && packing.layout.padding > 0; packing.layout.padding /= 2)
        if (!search_scale(arena, &packing, err))
            return false;
    if (!packing.best.count)
        return refuse_size(&packing, err);
    if (packing.best.padding < options->padding)
        pt_say(options->monitor, PT_WARNING, options->place,
               "%.0f charts leave room for a padding of only %d, not %d, in %d x %d texels; use a "
               "larger size to keep it",
               islands->chart_count, packing.best.padding, options->padding, options->width,
               options->height);
    *page = (struct pt_page){
        .width = options->width, .height = options->height, .layout = packing.best};
    return pt_islands_scale(islands, &page->layout, false, err);
}
