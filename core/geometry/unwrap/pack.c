#include "geometry/unwrap/pack.h"

#include "base/limits.h"
#include "geometry/unwrap/borders.h"
#include "geometry/unwrap/layout.h"

#include <stdlib.h>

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
/* With few charts much is down to luck, and a trial is quick, so other arrangements are tried. */
enum { MOST_VARIANTS = 32, VARIANT_PLACEMENTS = 800 };

struct packing {
    const struct pt_unwrap_options *options;
    struct pt_layout layout, best;
    double area, perimeter; /* of all the islands */
};

static bool is_outline(const struct pt_charts *charts, uint32_t edge)
{
    uint32_t twin = charts->surface->twins[edge];
    return twin == PT_UNWRAP_NONE || charts->labels[twin / 3] != charts->labels[edge / 3];
}

static void add_segment(struct pt_island *island, struct pt_segment segment)
{
    island->outline[island->segment_count++] = segment;
    island->size.x = PT_MAX(island->size.x, segment.from.x);
    island->size.y = PT_MAX(island->size.y, segment.from.y);
    island->area += pt_point_cross(segment.from, segment.to) / 2;
    island->perimeter += fabs(segment.to.x - segment.from.x) + fabs(segment.to.y - segment.from.y);
}

/* Large and long islands come first; small ones then fill the gaps. */
static int compare_islands(const void *first, const void *second)
{
    const struct pt_island *a = first, *b = second;
    if (a->rank != b->rank)
        return a->rank > b->rank ? -1 : 1;
    return (a->chart > b->chart) - (a->chart < b->chart);
}

static bool find_islands(struct pt_arena *arena, const struct pt_charts *charts,
                         struct packing *packing, struct pt_error *err)
{
    const struct pt_surface *surface = charts->surface;
    struct pt_island *islands = PT_NEW(arena, struct pt_island, charts->count, err);
    if (!islands)
        return false;
    size_t total = 0;
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
        islands[charts->labels[edge / 3]].segment_count += is_outline(charts, edge);
        total += is_outline(charts, edge);
    }
    struct pt_segment *segments = PT_NEW(arena, struct pt_segment, total, err);
    if (!segments)
        return false;
    for (uint32_t i = 0; i < charts->count; i++) {
        struct pt_segment *outline = segments;
        segments += islands[i].segment_count;
        islands[i] = (struct pt_island){.chart = i, .outline = outline};
    }
    for (uint32_t edge = 0; edge < 3 * surface->count; edge++) {
        uint32_t corner = pt_surface_corner(surface, edge);
        if (is_outline(charts, edge))
            add_segment(&islands[charts->labels[edge / 3]],
                        (struct pt_segment){charts->points[corner],
                                            charts->points[pt_corner_next(corner)]});
    }
    for (uint32_t i = 0; i < charts->count; i++) {
        struct pt_point size = islands[i].size;
        double bulk = (size.x + surface->padding) * (size.y + size.x / 8 + surface->padding);
        islands[i].rank = pt_border_rank(bulk * bulk);
        packing->area += islands[i].area;
        packing->perimeter += islands[i].perimeter;
    }
    qsort(islands, charts->count, sizeof *islands, compare_islands);
    packing->layout.islands = islands;
    packing->layout.count = charts->count;
    return true;
}

/* The texels that the padded islands take at a scale, roughly. */
static double footprint(const struct packing *packing, double scale)
{
    double gap = packing->layout.padding + packing->layout.cell / 2.0;
    return (packing->area * scale + packing->perimeter * gap / 2) * scale +
           packing->layout.count * gap * gap;
}

/* The inverse of `footprint`; 0 if the padding alone takes more. */
static double scale_for(const struct packing *packing, double texels)
{
    double gap = packing->layout.padding + packing->layout.cell / 2.0;
    double half = packing->perimeter * gap / 4, rest = PT_MAX(texels - footprint(packing, 0), 0);
    return rest / (sqrt(half * half + packing->area * rest) + half);
}

static bool has_room(const struct pt_layout *layout)
{
    int side = pt_layout_least_side(layout);
    return (uint32_t)(layout->width / side) * (uint32_t)(layout->height / side) >= layout->count;
}

static bool refuse_size(const struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    /* A larger atlas may be cut into more charts, so ask for plenty. */
    int side = 16;
    while (side < PT_MAX_IMAGE_SIDE && (double)side * side < 16.0 * packing->layout.count)
        side *= 2;
    return pt_fail(err, PT_BAD_INPUT,
                   "the mesh unwraps into %u charts, too many for %d x %d texels; use a size of %d "
                   "or more, or a mesh with fewer separate pieces",
                   packing->layout.count, options->width, options->height, side);
}

static bool choose_grid(struct packing *packing, struct pt_error *err)
{
    const struct pt_unwrap_options *options = packing->options;
    struct pt_layout *layout = &packing->layout;
    double texels = (double)options->width * options->height;
    int cell =
        (int)fmin(sqrt(texels) / LEAST_GRID, sqrt(texels / layout->count) / LEAST_CHART_CELLS);
    layout->cell = PT_MAX(cell, 1);
    layout->width = options->width / layout->cell;
    layout->height = options->height / layout->cell;
    layout->padding = PT_CLAMP(options->padding, 1, PT_MAX_IMAGE_SIDE);
    for (; layout->padding > 1; layout->padding--) {
        double scale = scale_for(packing, TYPICAL_FILL * texels);
        if (has_room(layout) && scale * scale * packing->area >= LEAST_COVERAGE * texels)
            break;
    }
    if (!has_room(layout))
        return refuse_size(packing, err);
    if (layout->padding < options->padding)
        pt_say(options->monitor, PT_WARNING, (struct pt_place){0},
               "%u charts leave room for a padding of only %d, not %d, in %d x %d texels; use a "
               "larger size to keep it",
               layout->count, layout->padding, options->padding, options->width, options->height);
    return true;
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
    double longest = 0, broadest = 0;
    for (uint32_t i = 0; i < layout->count; i++) {
        longest = PT_MAX(longest, layout->islands[i].size.x);
        broadest = PT_MAX(broadest, layout->islands[i].size.y);
    }
    for (;; longest *= 0.9) {
        double squeezed = 0;
        for (uint32_t i = 0; i < layout->count; i++)
            squeezed += layout->islands[i].size.x > 0.9 * longest ? layout->islands[i].area : 0;
        if (squeezed > MOST_SQUEEZED * packing->area)
            break;
    }
    double width = layout->width * layout->cell - layout->padding;
    double height = layout->height * layout->cell - layout->padding;
    return fmin(fmin(fmax(width, height) / longest, fmin(width, height) / broadest),
                sqrt(width * height / packing->area));
}

/* Runs the layout, and makes it the best if it fits. */
static bool try_layout(struct packing *packing, int trial, struct pt_error *err)
{
    struct pt_layout *layout = &packing->layout;
    if (!pt_progress(packing->options->monitor, PT_UNWRAP_TASK, 1 - 0.2 / (trial + 1), err) ||
        !pt_layout_run(layout, err))
        return false;
    if (layout->rows_used <= layout->height) {
        struct pt_pose *spare = packing->best.poses;
        packing->best = *layout;
        layout->poses = spare;
    }
    return true;
}

/* It ends because `has_room` holds: at a scale small enough, all the islands are equal squares. */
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
    while (!best->count || (trial < MOST_TRIALS && fails > best->scale * PRECISION)) {
        if (!try_layout(packing, trial, err))
            return false;
        if (layout->rows_used > layout->height)
            fails = layout->scale;
        layout->scale = next_scale(packing, best->scale, fails, trial++);
    }
    uint32_t variants = PT_MIN(VARIANT_PLACEMENTS / layout->count, MOST_VARIANTS);
    for (uint32_t i = 0; i < variants && best->scale * PRECISION < largest; i++) {
        /* One that has just fitted may have room for more. */
        if (i == 0 || layout->rows_used > layout->height)
            layout->variant++;
        layout->scale = fmin(best->scale * 1.012, largest);
        if (!try_layout(packing, trial++, err))
            return false;
    }
    return true;
}

static bool write_uvs(struct pt_arena *scratch, const struct pt_charts *charts,
                      const struct packing *packing, struct pt_vec2 *uvs,
                      struct pt_unwrap_result *result, struct pt_error *err)
{
    const struct pt_layout *layout = &packing->best;
    uint32_t *island_of = PT_NEW(scratch, uint32_t, charts->count, err);
    if (!island_of)
        return false;
    struct pt_point cell = {(double)layout->cell / packing->options->width,
                            (double)layout->cell / packing->options->height};
    *result = (struct pt_unwrap_result){.charts = charts->count, .padding = layout->padding};
    for (uint32_t i = 0; i < layout->count; i++) {
        island_of[layout->islands[i].chart] = i;
        result->coverage += layout->islands[i].area * cell.x * cell.y *
                            pt_point_cross(layout->poses[i].x_axis, layout->poses[i].y_axis);
    }
    for (uint32_t i = 0; i < 3 * charts->surface->count; i++) {
        uint32_t corner = pt_surface_corner(charts->surface, i);
        struct pt_point point =
            pt_pose_apply(&layout->poses[island_of[charts->labels[i / 3]]], charts->points[corner]);
        uvs[corner] = (struct pt_vec2){(float)(point.x * cell.x), (float)(point.y * cell.y)};
    }
    return true;
}

bool pt_pack(const struct pt_charts *charts, const struct pt_unwrap_options *options,
             struct pt_vec2 *uvs, struct pt_unwrap_result *result, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct packing packing = {.options = options};
    bool ok = find_islands(&scratch, charts, &packing, err) && choose_grid(&packing, err) &&
              search_scale(&scratch, &packing, err) &&
              write_uvs(&scratch, charts, &packing, uvs, result, err);
    pt_arena_clear(&scratch);
    return ok;
}
