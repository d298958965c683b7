/* Joins charts in rounds. Each round pairs charts off by the borders most worth losing, and tries
 * all the pairs at once: the smaller is laid against the larger, and the two are flattened anew. */
#include "geometry/unwrap/charts.h"

#include "geometry/unwrap/borders.h"
#include "geometry/unwrap/flatten.h"

/* A border is worth losing if it is this share of the shorter of the two outlines. */
#define LEAST_SHARED 0.12
/* Charts are joined over a crease only if one is narrower than this many paddings. */
#define NARROW 1.0
/* They are never joined over a fold sharper than this many radians. */
#define SHARPEST_FOLD 1.9
/* The two sides of a border differ by no more than this share of its extent, once aligned. */
#define MOST_MISFIT 0.35

/* Joining is optional, so it asks for shapes that pack better than cutting does. */
#define LENIENCY 0.5
/* A few large charts pack badly: beyond this share of the surface, one takes in only small ones. */
#define LARGE 0.06

/* Effort is counted in triangles flattened, and is bounded so that time stays linear. */
enum { MOST_ROUNDS = 64, EFFORT_PER_TRIANGLE = 6, FREE_EFFORT = 200000 };

struct chart {
    uint32_t first, last, count; /* a list of triangles */
    double area, perimeter;
    int busy_round;
};

struct attempt {
    uint32_t border;
    bool solved, joined;
};

struct joining {
    struct pt_charts *charts;
    struct chart *items;
    uint32_t *following, *scratch; /* for each triangle */
    struct pt_borders borders;
    struct attempt *attempts;
    int64_t effort_left;
};

/* The rigid motion that best lays one side of a border on the other. */
struct fit {
    struct pt_point from, to, turn;
    double misfit;
};

static struct pt_point point_at(const struct pt_charts *charts, uint32_t corner)
{
    return charts->points[pt_surface_corner(charts->surface, corner)];
}

static struct fit fit_border(const struct joining *joining, uint32_t moved, uint32_t fixed)
{
    const struct pt_charts *charts = joining->charts;
    struct pt_point from = {0}, to = {0}, turn = {0};
    double weight = 0, squares = 0;
    for (uint32_t t = joining->items[moved].first; t != PT_UNWRAP_NONE; t = joining->following[t]) {
        for (uint32_t edge = 3 * t; edge < 3 * t + 3; edge++) {
            uint32_t twin = charts->surface->twins[edge];
            if (twin == PT_UNWRAP_NONE || charts->labels[twin / 3] != fixed)
                continue;
            for (int end = 0; end < 2; end++) {
                struct pt_point a = point_at(charts, end ? pt_corner_next(edge) : edge);
                struct pt_point b = point_at(charts, end ? twin : pt_corner_next(twin));
                from = pt_point_add(from, a);
                to = pt_point_add(to, b);
                turn = pt_point_add(turn, pt_point_between(a, b));
                squares += pt_point_dot(a, a) + pt_point_dot(b, b);
                weight++;
            }
        }
    }
    struct fit fit = {.from = pt_point_scale(from, 1 / weight),
                      .to = pt_point_scale(to, 1 / weight)};
    turn = pt_point_sub(turn, pt_point_between(fit.from, to));
    squares -= pt_point_dot(fit.from, from) + pt_point_dot(fit.to, to);
    fit.turn = pt_point_unit(turn);
    fit.misfit = sqrt(fmax(2 - 4 * pt_point_length(turn) / squares, 0));
    return fit;
}

static bool flatten_pair(struct pt_arena *scratch, struct joining *joining, uint32_t moved,
                         uint32_t fixed, struct fit fit, bool *joined, struct pt_error *err)
{
    struct pt_charts *charts = joining->charts;
    const struct chart *pair[] = {&joining->items[fixed], &joining->items[moved]};
    size_t count = pair[0]->count + pair[1]->count;
    uint32_t *triangles = PT_NEW(scratch, uint32_t, count, err);
    struct pt_point *guess = PT_NEW(scratch, struct pt_point, 3 * count, err);
    if (!triangles || !guess)
        return false;
    struct pt_selection selection = {
        charts->labels, {moved, fixed}, triangles, 0, joining->scratch};
    for (int side = 0; side < 2; side++) {
        for (uint32_t t = pair[side]->first; t != PT_UNWRAP_NONE; t = joining->following[t]) {
            for (int k = 0; k < 3; k++) {
                struct pt_point point = point_at(charts, 3 * t + k);
                if (side)
                    point = pt_point_add(pt_point_turn(pt_point_sub(point, fit.from), fit.turn),
                                         fit.to);
                guess[3 * selection.count + k] = point;
            }
            triangles[selection.count++] = t;
        }
    }
    struct pt_surface piece;
    return pt_surface_select(scratch, charts->surface, &selection, &piece, err) &&
           pt_charts_try(scratch, charts, &piece, guess, LENIENCY, joined, err);
}

static bool attempt_pair(void *context, size_t index, struct pt_error *err)
{
    struct joining *joining = context;
    struct attempt *attempt = &joining->attempts[index];
    const struct pt_border *border = &joining->borders.items[attempt->border];
    bool a_moves = joining->items[border->a].count < joining->items[border->b].count;
    uint32_t moved = a_moves ? border->a : border->b, fixed = a_moves ? border->b : border->a;
    struct fit fit = fit_border(joining, moved, fixed);
    attempt->solved = fit.misfit < MOST_MISFIT;
    if (!attempt->solved)
        return true;
    struct pt_arena scratch = {0};
    bool ok = flatten_pair(&scratch, joining, moved, fixed, fit, &attempt->joined, err);
    pt_arena_clear(&scratch);
    return ok;
}

static uint32_t rank_border(const struct joining *joining, const struct pt_border *border)
{
    const struct chart *a = &joining->items[border->a], *b = &joining->items[border->b];
    double shared = border->length / PT_MIN(a->perimeter, b->perimeter);
    double width = 2 * PT_MIN(a->area / a->perimeter, b->area / b->perimeter);
    bool narrow = width < NARROW * joining->charts->surface->padding;
    bool large = a->area + b->area > LARGE && PT_MIN(a->area, b->area) > LARGE / 8;
    /* A border that failed is tried again only when it has grown. */
    if (border->length < 1.2F * border->failed_length || shared < (large ? 3 : 1) * LEAST_SHARED ||
        border->bend > (narrow ? SHARPEST_FOLD : PT_BORDER_CREASE) ||
        a->count + b->count > PT_FLATTEN_MOST_TRIANGLES)
        return PT_BORDER_CLOSED;
    return pt_border_rank((1 + border->bend) / shared * pow(a->count + b->count, 0.25));
}

static uint32_t pair_off(struct joining *joining, int round)
{
    struct pt_borders *borders = &joining->borders;
    for (uint32_t i = 0; i < borders->count; i++)
        borders->items[i].rank = rank_border(joining, &borders->items[i]);
    uint32_t open = pt_borders_sort(borders), count = 0;
    for (uint32_t i = 0; i < open; i++) {
        const struct pt_border *border = &borders->items[borders->order[i]];
        struct chart *a = &joining->items[border->a], *b = &joining->items[border->b];
        if (a->busy_round != round && b->busy_round != round) {
            joining->attempts[count++] = (struct attempt){.border = borders->order[i]};
            a->busy_round = b->busy_round = round;
        }
    }
    return count;
}

static void record(struct joining *joining, const struct attempt *attempt)
{
    struct pt_border *border = &joining->borders.items[attempt->border];
    struct chart *a = &joining->items[border->a], *b = &joining->items[border->b];
    if (attempt->solved)
        joining->effort_left -= a->count + b->count;
    if (!attempt->joined) {
        border->failed_length = border->length;
        return;
    }
    for (uint32_t t = b->first; t != PT_UNWRAP_NONE; t = joining->following[t])
        joining->charts->labels[t] = border->a;
    joining->following[a->last] = b->first;
    a->last = b->last;
    a->count += b->count;
    a->area += b->area;
    a->perimeter = PT_MAX(a->perimeter + b->perimeter - 2 * border->length, sqrt(a->area));
    b->count = 0;
    joining->borders.parents[border->b] = border->a;
}

static void list_charts(struct joining *joining)
{
    const struct pt_charts *charts = joining->charts;
    for (uint32_t t = 0; t < charts->surface->count; t++) {
        struct chart *chart = &joining->items[charts->labels[t]];
        *(chart->count++ ? &joining->following[chart->last] : &chart->first) = t;
        chart->last = t;
        joining->following[t] = PT_UNWRAP_NONE;
        chart->area += pt_length(pt_surface_normal(charts->surface, t));
        for (uint32_t edge = 3 * t; edge < 3 * t + 3; edge++) {
            uint32_t twin = charts->surface->twins[edge];
            if (twin == PT_UNWRAP_NONE || charts->labels[twin / 3] != charts->labels[t])
                chart->perimeter +=
                    fmaxf(pt_length(pt_surface_edge(charts->surface, edge)), PT_SURFACE_THINNEST);
        }
    }
}

static void renumber(struct joining *joining)
{
    struct pt_charts *charts = joining->charts;
    uint32_t count = 0;
    for (uint32_t i = 0; i < charts->count; i++) {
        if (joining->items[i].count == 0)
            continue;
        for (uint32_t t = joining->items[i].first; t != PT_UNWRAP_NONE; t = joining->following[t])
            charts->labels[t] = count;
        count++;
    }
    charts->count = count;
}

static bool join(struct pt_arena *scratch, struct pt_charts *charts,
                 const struct pt_unwrap_options *options, struct pt_error *err)
{
    const struct pt_surface *surface = charts->surface;
    int64_t effort = FREE_EFFORT + EFFORT_PER_TRIANGLE * (int64_t)surface->count;
    struct joining joining = {
        .charts = charts,
        .items = PT_NEW(scratch, struct chart, charts->count, err),
        .following = PT_NEW(scratch, uint32_t, surface->count, err),
        .scratch = PT_NEW(scratch, uint32_t, surface->count, err),
        .attempts = PT_NEW(scratch, struct attempt, charts->count / 2, err),
        .effort_left = effort,
    };
    if (!joining.items || !joining.following || !joining.scratch || !joining.attempts ||
        !pt_borders_find(scratch, surface, charts->labels, charts->count, &joining.borders, err))
        return false;
    list_charts(&joining);
    for (int round = 1; round <= MOST_ROUNDS && joining.effort_left > 0; round++) {
        uint32_t count = pair_off(&joining, round);
        if (count == 0)
            break;
        double left = (double)joining.effort_left / (double)effort;
        if (!pt_progress(options->monitor, PT_UNWRAP_TASK, 0.8 - 0.3 * left, err) ||
            !pt_pool_for(options->pool, count, attempt_pair, &joining, err))
            return false;
        for (uint32_t i = 0; i < count; i++)
            record(&joining, &joining.attempts[i]);
        pt_borders_renew(&joining.borders);
    }
    renumber(&joining);
    return true;
}

bool pt_charts_join(struct pt_charts *charts, const struct pt_unwrap_options *options,
                    struct pt_error *err)
{
    struct pt_arena scratch = {0};
    bool ok = join(&scratch, charts, options, err);
    pt_arena_clear(&scratch);
    return ok;
}
