#include "geometry/unwrap/charts.h"

#include "geometry/unwrap/cluster.h"
#include "geometry/unwrap/flatten.h"
#include "geometry/unwrap/outline.h"

/* The part of a chart's rectangle that is not chart, for the chart's area, and at most: a disc that
 * is the whole surface needs 0.27. A ring or a cross is better cut up. */
#define SPARE_PER_AREA 1.5
#define MOST_SPARE 0.3
/* Small charts fit into the gaps that others leave, whatever their own shape. */
#define FREE_SPARE 0.002

enum { PROGRESS_STEPS = 16 };

struct cutting {
    struct pt_charts *charts;
    struct pt_pool *pool;
    uint32_t *leaders; /* for each triangle of the mesh, the first one of its chart */
};

/* A piece of surface, and the patches that it has been divided into. */
struct division {
    const struct cutting *cutting;
    const struct pt_surface *surface;
    uint32_t *labels, *scratch;
    struct pt_groups groups;
    uint32_t first; /* the patch that is the pool's index 0 */
};

static bool packs_well(const struct pt_patch *patch, struct pt_point size, double leniency)
{
    double perimeter = 0, longest = 0;
    for (uint32_t i = 0; i < patch->outline_count; i++) {
        struct pt_segment segment = pt_patch_edge(patch, patch->outline[i]);
        double length = pt_point_length(pt_point_sub(segment.to, segment.from));
        perimeter += length;
        longest = PT_MAX(longest, length);
    }
    /* It would shrink the whole atlas, and cutting it can help. */
    bool too_long = (size.x > patch->surface->atlas_length && longest < 0.7 * size.x) ||
                    (size.y > patch->surface->atlas_breadth && longest < 0.7 * size.y);
    /* The packer widens a thin chart by stretching it, which does nothing for a bent one. */
    bool wiry = 2 * patch->area < 0.6 * patch->surface->texel * perimeter &&
                patch->area < 0.3 * size.x * size.y;
    double spare = leniency * PT_MIN(SPARE_PER_AREA * patch->area + FREE_SPARE, MOST_SPARE);
    return !too_long && !wiry && size.x * size.y - patch->area <= spare;
}

bool pt_charts_try(struct pt_arena *scratch, struct pt_charts *charts,
                   const struct pt_surface *piece, const struct pt_point *guess, double leniency,
                   bool *valid, struct pt_error *err)
{
    struct pt_patch patch;
    if (!pt_patch_create(scratch, piece, &patch, err) ||
        !pt_flatten(scratch, &patch, guess, valid, err))
        return false;
    if (!*valid)
        return true;
    struct pt_point size = pt_outline_align(&patch);
    if (piece->count > 1) {
        *valid = packs_well(&patch, size, leniency);
        if (*valid && !pt_outline_is_simple(scratch, &patch, valid, err))
            return false;
    }
    for (uint32_t corner = 0; *valid && corner < 3 * piece->count; corner++)
        charts->points[pt_surface_corner(piece, corner)] = patch.points[patch.vertices[corner]];
    return true;
}

static bool try_patch(const struct cutting *cutting, const struct pt_surface *piece, bool *valid,
                      struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_point *guess = PT_NEW(&scratch, struct pt_point, 3 * (size_t)piece->count, err);
    if (guess)
        pt_flatten_guess(piece, guess);
    bool ok = guess && pt_charts_try(&scratch, cutting->charts, piece, guess, 1, valid, err);
    pt_arena_clear(&scratch);
    for (uint32_t t = 0; ok && *valid && t < piece->count; t++)
        cutting->leaders[piece->triangles[t]] = piece->triangles[0];
    return ok;
}

static bool divide(struct pt_arena *arena, struct division *division, uint32_t most_triangles,
                   const struct pt_monitor *monitor, uint32_t *patch_count, struct pt_error *err)
{
    const struct pt_surface *surface = division->surface;
    division->labels = PT_NEW(arena, uint32_t, surface->count, err);
    division->scratch = PT_NEW(arena, uint32_t, surface->count, err);
    return division->labels && division->scratch &&
           pt_cluster(surface, most_triangles, monitor, division->labels, patch_count, err) &&
           pt_surface_group(arena, surface, division->labels, *patch_count, &division->groups, err);
}

/* The pieces of a patch that fails are a good deal smaller than it, so this ends. */
static bool chart_patch(void *context, size_t index, struct pt_error *err)
{
    const struct division *parent = context;
    uint32_t label = parent->first + (uint32_t)index, start = parent->groups.starts[label];
    struct pt_selection selection = {
        .labels = parent->labels,
        .wanted = {label, label},
        .triangles = parent->groups.triangles + start,
        .count = parent->groups.starts[label + 1] - start,
        .scratch = parent->scratch,
    };
    struct pt_arena scratch = {0};
    struct pt_surface piece;
    bool valid = false;
    bool ok = pt_surface_select(&scratch, parent->surface, &selection, &piece, err) &&
              try_patch(parent->cutting, &piece, &valid, err);
    if (ok && !valid) {
        struct division division = {.cutting = parent->cutting, .surface = &piece};
        uint32_t count = 0;
        ok = divide(&scratch, &division, 2 * piece.count / 3, NULL, &count, err) &&
             pt_pool_for(parent->cutting->pool, count, chart_patch, &division, err);
    }
    pt_arena_clear(&scratch);
    return ok;
}

static bool cut(struct pt_arena *scratch, struct pt_charts *charts,
                const struct pt_unwrap_options *options, struct pt_error *err)
{
    const struct pt_surface *surface = charts->surface;
    struct cutting cutting = {
        .charts = charts,
        .pool = options->pool,
        .leaders = PT_NEW(scratch, uint32_t, surface->mesh->triangle_count, err),
    };
    struct division division = {.cutting = &cutting, .surface = surface};
    uint32_t count = 0;
    if (!cutting.leaders ||
        !divide(scratch, &division, surface->count, options->monitor, &count, err))
        return false;
    uint32_t step = PT_MAX(count / PROGRESS_STEPS, 32);
    for (; division.first < count; division.first += step)
        if (!pt_progress(options->monitor, PT_UNWRAP_TASK, 0.2 + 0.3 * division.first / count,
                         err) ||
            !pt_pool_for(options->pool, PT_MIN(step, count - division.first), chart_patch,
                         &division, err))
            return false;
    /* A leader comes before the rest of its chart, so its entry can be reused for the label. */
    for (uint32_t t = 0; t < surface->count; t++) {
        uint32_t triangle = surface->triangles[t], leader = cutting.leaders[triangle];
        if (leader == triangle)
            cutting.leaders[leader] = charts->count++;
        charts->labels[t] = cutting.leaders[leader];
    }
    return true;
}

bool pt_charts_cut(struct pt_arena *arena, const struct pt_surface *surface,
                   const struct pt_unwrap_options *options, struct pt_charts *charts,
                   struct pt_error *err)
{
    *charts = (struct pt_charts){
        .surface = surface,
        .labels = PT_NEW(arena, uint32_t, surface->count, err),
        .points = PT_NEW(arena, struct pt_point, 3 * (size_t)surface->mesh->triangle_count, err),
    };
    struct pt_arena scratch = {0};
    bool ok = charts->labels && charts->points && cut(&scratch, charts, options, err);
    pt_arena_clear(&scratch);
    return ok;
}
