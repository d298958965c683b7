#include "geometry/unwrap/pack.h"

#include "base/limits.h"
#include "geometry/unwrap/islands.h"

/* The share of the atlas that padded charts are first expected to fill. */
#define TYPICAL_FILL 0.8
/* The padding gives way when it would leave the charts less of the atlas than this. */
#define LEAST_COVERAGE 0.1
/* A few long wires are squeezed, up to this share of the area, and do not shrink the rest. */
#define MOST_SQUEEZED 0.03
/* The search ends when the scale is known to within this factor. */
#define PRECISION 1.006

/* Cells are larger than texels only while the grid, and a typical chart, stay this many across. */
enum { LEAST_GRID = 1024, LEAST_CHART_CELLS = 48 };
enum { MOST_TRIALS = 8 };
/* By this trial the scale has shrunk so far that every chart is as small as it can be. */
enum { LAST_TRIAL = 32 };
/* With few charts much is down to luck, and a trial is quick, so other arrangements are tried. */
enum { MOST_VARIANTS = 32, VARIANT_PLACEMENTS = 800 };

struct packing {
    const struct pt_unwrap_options *options;
    struct pt_layout layout, best;
    struct pt_islands islands;
};

/* The texels that the padded islands take at a scale, roughly. */
static double footprint(const struct packing *packing, double scale)
{
    double gap = packing->layout.padding + packing->layout.cell / 2.0;
    return (packing->islands.area * scale + packing->islands.perimeter * gap / 2) * scale +
           packing->islands.chart_count * gap * gap;
}

/* The inverse of `footprint`; 0 if the padding alone takes more. */
static double scale_for(const struct packing *packing, double texels)
{
    double gap = packing->layout.padding + packing->layout.cell / 2.0;
    double half = packing->islands.perimeter * gap / 4,
           rest = PT_MAX(texels - footprint(packing, 0), 0);
    return rest / (sqrt(half * half + packing->islands.area * rest) + half);
}

static bool has_room(const struct packing *packing)
{
    const struct pt_layout *layout = &packing->layout;
    int side = pt_layout_least_side(layout), columns = layout->width / side,
        rows = layout->height / side;
    return (double)columns * rows >= packing->islands.chart_count;
}

static bool refuse_size(const struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    /* A larger atlas may be cut into more charts, so ask for plenty. */
    int side = 16;
    while (side < PT_MAX_IMAGE_SIDE && (double)side * side < 16.0 * packing->islands.chart_count)
        side *= 2;
    return pt_fail(
        err, PT_BAD_INPUT,
        "the mesh unwraps into %.0f charts, too many for %d x %d texels; use a size of %d "
        "or more, or a mesh with fewer separate pieces",
        packing->islands.chart_count, options->width, options->height, side);
}

static bool choose_grid(struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    struct pt_layout *layout = &packing->layout;
    double texels = (double)options->width * options->height;
    int cell = (int)fmin(sqrt(texels) / LEAST_GRID,
                         sqrt(texels / packing->islands.chart_count) / LEAST_CHART_CELLS);
    layout->cell = PT_MAX(cell, 1);
    layout->width = options->width / layout->cell;
    layout->height = options->height / layout->cell;
    layout->padding = PT_CLAMP(options->padding, 1, PT_MAX_IMAGE_SIDE);
    for (; layout->padding > 1; layout->padding--) {
        double scale = scale_for(packing, TYPICAL_FILL * texels);
        if (has_room(packing) && scale * scale * packing->islands.area >= LEAST_COVERAGE * texels)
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
    double scale = scale_for(packing, footprint(packing, layout->scale) * share);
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
    const struct pt_island *charts = packing->islands.of_charts;
    const uint32_t count = packing->islands.charts->count;
    double longest = 0, broadest = 0, area = 0;
    for (uint32_t i = 0; i < count; i++) {
        longest = PT_MAX(longest, charts[i].size.x);
        area += charts[i].area;
        broadest = PT_MAX(broadest, charts[i].size.y);
    }
    for (;; longest *= 0.9) {
        double squeezed = 0;
        for (uint32_t i = 0; i < count; i++)
            squeezed += charts[i].size.x > 0.9 * longest ? charts[i].area : 0;
        if (squeezed > MOST_SQUEEZED * area)
            break;
    }
    double width = layout->width * layout->cell - layout->padding;
    double height = layout->height * layout->cell - layout->padding;
    return fmin(fmin(fmax(width, height) / longest, fmin(width, height) / broadest),
                sqrt(width * height / packing->islands.area));
}

/* Runs the layout, and makes it the best if it fits. */
static bool try_layout(struct packing *packing, int trial, struct pt_error *err)
{
    struct pt_layout *layout = &packing->layout;
    if (!pt_progress(packing->options->monitor, PT_UNWRAP_TASK, 1 - 0.2 / (trial + 1), err) ||
        !pt_islands_scale(&packing->islands, layout, err) || !pt_layout_run(layout, err))
        return false;
    if (layout->rows_used <= layout->height) {
        struct pt_pose *spare = packing->best.poses;
        packing->best = *layout;
        layout->poses = spare;
    }
    return true;
}

/* At a scale small enough all the charts are equal squares, for which there is room. Only the
 * corners that blocks waste can then leave it without a best layout. */
static bool search_scale(struct pt_arena *arena, struct packing *packing, struct pt_error *err)
{
    struct pt_layout *layout = &packing->layout, *best = &packing->best;
    layout->poses = PT_NEW(arena, struct pt_pose, layout->count, err);
    best->poses = PT_NEW(arena, struct pt_pose, layout->count, err);
    if (!layout->poses || !best->poses)
        return false;
    double texels = (double)packing->options->width * packing->options->height;
    double largest = largest_scale(packing), fails = largest;
    layout->scale = PT_CLAMP(scale_for(packing, TYPICAL_FILL * texels), fails / 100, fails * 0.999);
    int trial = 0;
    while (best->count ? trial < MOST_TRIALS && fails > best->scale * PRECISION
                       : trial < LAST_TRIAL) {
        if (!try_layout(packing, trial, err))
            return false;
        if (layout->rows_used > layout->height)
            fails = layout->scale;
        layout->scale = next_scale(packing, best->scale, fails, trial++);
    }
    uint32_t placements = PT_MAX(layout->count, packing->islands.charts->count);
    uint32_t variants = PT_MIN(VARIANT_PLACEMENTS / placements, MOST_VARIANTS);
    for (uint32_t i = 0; best->count && i < variants && best->scale * PRECISION < largest; i++) {
        /* One that has just fitted may have room for more. */
        if (i == 0 || layout->rows_used > layout->height)
            layout->variant++;
        layout->scale = fmin(best->scale * 1.012, largest);
        if (!try_layout(packing, trial++, err))
            return false;
    }
    return true;
}

static bool find_layout(struct pt_arena *arena, struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    struct pt_layout *layout = &packing->layout;
    layout->islands = packing->islands.in_atlas;
    layout->count = packing->islands.atlas_count;
    if (!choose_grid(packing, err))
        return false;
    for (; !packing->best.count && layout->padding > 0; layout->padding /= 2)
        if (!search_scale(arena, packing, err))
            return false;
    if (!packing->best.count)
        return refuse_size(packing, err);
    if (packing->best.padding < options->padding)
        pt_say(options->monitor, PT_WARNING, (struct pt_place){0},
               "%.0f charts leave room for a padding of only %d, not %d, in %d x %d texels; use a "
               "larger size to keep it",
               packing->islands.chart_count, packing->best.padding, options->padding,
               options->width, options->height);
    return true;
}

bool pt_pack(const struct pt_charts *charts, const struct pt_unwrap_options *options,
             struct pt_vec2 *uvs, struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct packing packing = {.options = options};
    bool ok = pt_islands_find(&scratch, charts, options, &packing.islands, err) &&
              find_layout(&scratch, &packing, err) &&
              pt_islands_place(&scratch, &packing.islands, &packing.best, uvs, result, err);
    pt_arena_clear(&scratch);
    return ok;
}
