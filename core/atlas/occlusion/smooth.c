/* With W the weights and P the penalty on bends and slopes, the change c to values v solves (W + P)
 * c = -P v. The matrix has five diagonals, and is factored as L D L' for several lines side by
 * side. */
#include "atlas/occlusion/smooth.h"

#include <string.h>

/* Texels are read and written in squares of LANES, whose rows are each a line of the cache. */
enum { LANES = 16, STRIPS_PER_TASK = 4, MARGIN = 2 };

/* Keeps a change that dies away from becoming subnormal, which is slow. */
static const float trickle = 1e-20F;

/* One place along each of the lines. */
struct station {
    float value[LANES], weight[LANES], stiffness[LANES];
    float tension[LANES];                                 /* toward the next station */
    float moment[LANES];                                  /* the stiffness times the bend */
    float inverse[LANES], next[LANES], after_next[LANES]; /* of D, and the two diagonals of L */
    float coupling[LANES];                                /* -D times `next` */
    float change[LANES];
};

struct spline_sweep {
    const struct pt_ao_spline *spline;
    const uint8_t *links;
    const float *from;
    float *to, *leverage;
    int width, height, link;
    struct pt_ao_grade grades[2 * PT_RUN_CLASSES]
                             [PT_AO_GRADES]; /* by a texel's four bits of links */
};

/* The texels of some lines side by side, and their stations. */
struct square {
    size_t first_texel;
    int rows, columns;
    struct station *stations, *end;
};

static struct square square_at(const struct spline_sweep *sweep, int line, int place,
                               struct station *stations)
{
    bool along_rows = sweep->link == PT_LINK_RIGHT;
    int x = along_rows ? place : line, y = along_rows ? line : place;
    int rows = PT_MIN(LANES, sweep->height - y), columns = PT_MIN(LANES, sweep->width - x);
    return (struct square){(size_t)y * sweep->width + x, rows, columns, stations + place,
                           stations + place + (along_rows ? columns : rows)};
}

/* The processor does not foresee steps of whole rows, so it is told of the texels to come. */
static inline size_t texel_ahead(const struct spline_sweep *sweep, size_t texel, int link,
                                 int squares)
{
    ptrdiff_t step = (ptrdiff_t)squares * LANES * (link == PT_LINK_RIGHT ? 1 : sweep->width);
    return texel + step < (size_t)sweep->width * sweep->height ? texel + step : texel;
}

/* Callers give a constant `link`, so that each way has code of its own. */
static inline void load(const struct spline_sweep *sweep, struct square square, int link)
{
    const struct pt_ao_spline *spline = sweep->spline;
    for (int row = 0; row < square.rows; row++) {
        size_t texel = square.first_texel + (size_t)row * sweep->width;
        const uint8_t *grade_of = spline->grade_of + texel, *links = sweep->links + texel;
        const float *from = sweep->from + texel;
        size_t ahead = texel_ahead(sweep, texel + square.columns - 1, link, 2);
        __builtin_prefetch(sweep->from + ahead);
        __builtin_prefetch(sweep->links + ahead);
        __builtin_prefetch(spline->grade_of + ahead);
        for (int column = 0; column < square.columns; column++) {
            struct station *at = &square.stations[link == PT_LINK_RIGHT ? column : row];
            int k = link == PT_LINK_RIGHT ? row : column;
            const struct pt_ao_grade *grade =
                &sweep->grades[links[column] / link % 16][grade_of[column]];
            at->value[k] = from[column];
            at->weight[k] = grade->weight;
            at->stiffness[k] = grade->stiffness;
            at->tension[k] = grade->tension;
        }
    }
}

/* Factors the matrix and solves with L. The two stations after the square must be loaded. */
static void go_forward(struct square square)
{
    for (struct station *at = square.stations; at < square.end; at++) {
        for (int k = 0; k < LANES; k++) {
            /* There is no bend at the start of a run. */
            float stiff = at->tension[k] > 0 ? at[1].stiffness[k] : 0;
            at[1].stiffness[k] = stiff;
            float near = at[-1].next[k], far = at[-2].after_next[k];
            float pivot = at->weight[k] + at[-1].stiffness[k] + 4 * at->stiffness[k] + stiff +
                          at[-1].tension[k] + at->tension[k] + near * at[-1].coupling[k] -
                          far * at[-1].stiffness[k];
            float coupling =
                2 * (at->stiffness[k] + stiff) + at->tension[k] + at->stiffness[k] * near;
            float inverse = 1 / pivot;
            at->coupling[k] = coupling;
            at->inverse[k] = inverse;
            at->next[k] = -coupling * inverse;
            at->after_next[k] = stiff * inverse;
            float slope = at[1].value[k] - at->value[k];
            at[1].moment[k] = stiff * (at[2].value[k] - at[1].value[k] - slope);
            at->change[k] = 2 * at->moment[k] - at[-1].moment[k] - at[1].moment[k] +
                            at->tension[k] * slope -
                            at[-1].tension[k] * (at->value[k] - at[-1].value[k]) + trickle -
                            near * at[-1].change[k] - far * at[-2].change[k];
        }
    }
}

static void go_back(struct square square)
{
    for (struct station *at = square.end - 1; at >= square.stations; at--) {
        for (int k = 0; k < LANES; k++) {
            at->change[k] = at->change[k] * at->inverse[k] - at->next[k] * at[1].change[k] -
                            at->after_next[k] * at[2].change[k];
            at->value[k] += at->change[k];
        }
    }
}

/* Turns `inverse` into the diagonal of the whole matrix's inverse, and `coupling` into the entries
 * beside it, from the end back (Hutchinson and de Hoog, "Smoothing Noisy Data with Spline
 * Functions", 1985). Then `weight` becomes the leverage. */
static void find_leverage(struct square square)
{
    for (struct station *at = square.end - 1; at >= square.stations; at--) {
        for (int k = 0; k < LANES; k++) {
            float near = at->next[k] * at[1].inverse[k] + at->after_next[k] * at[1].coupling[k];
            float far = at->next[k] * at[1].coupling[k] + at->after_next[k] * at[2].inverse[k];
            at->inverse[k] += at->next[k] * near + at->after_next[k] * far;
            at->coupling[k] = -near;
            at->weight[k] *= at->inverse[k];
        }
    }
}

/* The leverage along columns multiplies that along rows. */
static inline void store(const struct spline_sweep *sweep, struct square square, int link)
{
    for (int row = 0; row < square.rows; row++) {
        size_t texel = square.first_texel + (size_t)row * sweep->width;
        float *to = sweep->to + texel, *leverage = sweep->leverage ? sweep->leverage + texel : NULL;
        size_t ahead =
            texel_ahead(sweep, texel + (link == PT_LINK_DOWN ? square.columns - 1 : 0), link, -2);
        __builtin_prefetch(sweep->to + ahead);
        __builtin_prefetch((leverage ? sweep->leverage : sweep->to) + ahead);
        if (link == PT_LINK_RIGHT) {
            for (int column = 0; column < square.columns; column++)
                to[column] = square.stations[column].value[row];
            for (int column = 0; leverage && column < square.columns; column++)
                leverage[column] = square.stations[column].weight[row];
        } else {
            memcpy(to, square.stations[row].value, square.columns * sizeof *to);
            for (int column = 0; leverage && column < square.columns; column++)
                leverage[column] *= square.stations[row].weight[column];
        }
    }
}

static void smooth_strip(const struct spline_sweep *sweep, int line, int length,
                         struct station *stations)
{
    bool along_rows = sweep->link == PT_LINK_RIGHT;
    int place = 0;
    for (; place < length + LANES; place += LANES) {
        if (place < length && along_rows)
            load(sweep, square_at(sweep, line, place, stations), PT_LINK_RIGHT);
        else if (place < length)
            load(sweep, square_at(sweep, line, place, stations), PT_LINK_DOWN);
        if (place == 0)
            memset(stations->stiffness, 0, sizeof stations->stiffness);
        else
            go_forward(square_at(sweep, line, place - LANES, stations));
    }
    for (place -= 2 * LANES; place >= 0; place -= LANES) {
        struct square square = square_at(sweep, line, place, stations);
        go_back(square);
        if (sweep->leverage)
            find_leverage(square);
        if (along_rows)
            store(sweep, square, PT_LINK_RIGHT);
        else
            store(sweep, square, PT_LINK_DOWN);
    }
}

PT_WIDE static bool smooth_strips(void *context, size_t task, struct pt_error *err)
{
    const struct spline_sweep *sweep = context;
    bool along_rows = sweep->link == PT_LINK_RIGHT;
    int lines = along_rows ? sweep->height : sweep->width,
        length = along_rows ? sweep->width : sweep->height;
    struct pt_arena scratch = {0};
    struct station *stations = PT_NEW(&scratch, struct station, length + 2 * MARGIN, err);
    if (!stations)
        return false;
    stations += MARGIN;
    int first = (int)task * STRIPS_PER_TASK * LANES;
    for (int line = first; line < PT_MIN(first + STRIPS_PER_TASK * LANES, lines); line += LANES) {
        /* Lanes past the last line stand idle, with nothing to divide by zero. */
        for (int k = lines - line; k < LANES; k++)
            for (int place = 0; place < length; place++)
                stations[place].weight[k] = 1;
        smooth_strip(sweep, line, length, stations);
    }
    pt_arena_clear(&scratch);
    return true;
}

bool pt_ao_smooth(const struct pt_ao_tile *tile, const struct pt_ao_spline *spline,
                  const float *from, float *to, float *leverage, struct pt_error *err)
{
    const struct pt_tracer *tracer = &tile->tracer;
    int width = tracer->raster.width, height = tracer->raster.height;
    struct spline_sweep sweep = {spline,   tile->links, from,   to,
                                 leverage, width,       height, .link = PT_LINK_RIGHT};
    for (size_t run = 0; run < PT_RUN_CLASSES; run++) {
        for (int i = 0; i < PT_AO_GRADES; i++) {
            sweep.grades[2 * run][i].weight = spline->grades[run][i].weight;
            sweep.grades[2 * run + 1][i] = spline->grades[run][i];
        }
    }
    if (!pt_pool_for(tracer->pool, pt_divide_up(height, STRIPS_PER_TASK * LANES), smooth_strips,
                     &sweep, err))
        return false;
    sweep.from = to;
    sweep.link = PT_LINK_DOWN;
    return pt_pool_for(tracer->pool, pt_divide_up(width, STRIPS_PER_TASK * LANES), smooth_strips,
                       &sweep, err);
}
