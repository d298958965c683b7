/* With W the weights and P the penalty on bends and slopes, the change c to values v solves (W + P)
 * c = -P v. The matrix has five diagonals, and is factored as L D L' for several lines side by
 * side. */
#include "nodes/ao/smooth.h"

#include "nodes/ao/links.h"

enum { LANES = 8, STRIPS_PER_TASK = 16, MARGIN = 2 };

/* Keeps a change that dies away from becoming subnormal, which is slow. */
static const float trickle = 1e-20F;

/* One place along each of the lines. */
struct station {
    float value[LANES], weight[LANES], stiffness[LANES];
    float tension[LANES];                               /* toward the next station */
    float moment[LANES], pull[LANES];                   /* those two times the bend and the slope */
    float pivot[LANES], next[LANES], after_next[LANES]; /* D, and the two diagonals of L */
    float change[LANES];
};

struct sweep {
    const struct pt_ao_spline *spline;
    const uint8_t *links;
    const float *from;
    float *to, *leverage;
    int lines, length, link;
    size_t line_stride, stride;
};

/* Some lines side by side. */
struct strip {
    size_t first_texel;
    int lanes;
    struct station *stations, *end;
};

static void load(const struct sweep *sweep, const struct strip *strip)
{
    float linked[LANES] = {0};
    size_t first = strip->first_texel, line_stride = sweep->line_stride;
    for (struct station *at = strip->stations; at < strip->end; at++, first += sweep->stride) {
        float onward[LANES] = {0};
        for (int k = 0; k < strip->lanes; k++) {
            size_t texel = first + k * line_stride;
            struct pt_ao_grade grade = sweep->spline->grades[sweep->spline->grade_of[texel]];
            onward[k] = (float)((sweep->links[texel] & sweep->link) != 0);
            at->value[k] = sweep->from[texel];
            at->weight[k] = grade.weight;
            at->stiffness[k] = grade.stiffness;
            at->tension[k] = grade.tension;
        }
        for (int k = strip->lanes; k < LANES; k++)
            at->weight[k] = 1;
        for (int k = 0; k < LANES; k++) {
            at->stiffness[k] *= linked[k] * onward[k];
            at->tension[k] *= onward[k];
            linked[k] = onward[k];
        }
    }
}

static void factor(const struct strip *strip)
{
    for (struct station *at = strip->stations; at < strip->end; at++) {
        for (int k = 0; k < LANES; k++) {
            float near = at[-1].next[k], far = at[-2].after_next[k];
            float pivot = at->weight[k] + at[-1].stiffness[k] + 4 * at->stiffness[k] +
                          at[1].stiffness[k] + at[-1].tension[k] + at->tension[k] -
                          near * near * at[-1].pivot[k] - far * far * at[-2].pivot[k];
            float coupling = 2 * (at->stiffness[k] + at[1].stiffness[k]) + at->tension[k] +
                             at[-1].after_next[k] * near * at[-1].pivot[k];
            at->pivot[k] = pivot;
            at->next[k] = -coupling / pivot;
            at->after_next[k] = at[1].stiffness[k] / pivot;
            float slope = at[1].value[k] - at->value[k];
            at->moment[k] = at->stiffness[k] * (slope - (at->value[k] - at[-1].value[k]));
            at->pull[k] = at->tension[k] * slope;
        }
    }
}

static void solve(const struct strip *strip)
{
    for (struct station *at = strip->stations; at < strip->end; at++)
        for (int k = 0; k < LANES; k++)
            at->change[k] = 2 * at->moment[k] - at[-1].moment[k] - at[1].moment[k] + at->pull[k] -
                            at[-1].pull[k] + trickle - at[-1].next[k] * at[-1].change[k] -
                            at[-2].after_next[k] * at[-2].change[k];
    for (struct station *at = strip->end - 1; at >= strip->stations; at--) {
        for (int k = 0; k < LANES; k++) {
            at->change[k] = at->change[k] / at->pivot[k] - at->next[k] * at[1].change[k] -
                            at->after_next[k] * at[2].change[k];
            at->value[k] += at->change[k];
        }
    }
}

static void store(const struct sweep *sweep, const struct strip *strip)
{
    float *to = sweep->to + strip->first_texel;
    for (const struct station *at = strip->stations; at < strip->end; at++, to += sweep->stride)
        for (int k = 0; k < strip->lanes; k++)
            to[k * sweep->line_stride] = at->value[k];
}

/* The diagonal of the matrix's inverse, from the end back (Hutchinson and de Hoog, "Smoothing Noisy
 * Data with Spline Functions", 1985). The sweep along columns multiplies that along rows. */
static void store_leverage(const struct sweep *sweep, const struct strip *strip)
{
    float next[LANES] = {0}, after_next[LANES] = {0}, between[LANES] = {0};
    for (const struct station *at = strip->end - 1; at >= strip->stations; at--) {
        for (int k = 0; k < LANES; k++) {
            float near = at->next[k] * next[k] + at->after_next[k] * between[k];
            float far = at->next[k] * between[k] + at->after_next[k] * after_next[k];
            after_next[k] = next[k];
            next[k] = 1 / at->pivot[k] + at->next[k] * near + at->after_next[k] * far;
            between[k] = -near;
        }
        float *to = sweep->leverage + strip->first_texel + (at - strip->stations) * sweep->stride;
        for (int k = 0; k < strip->lanes; k++, to += sweep->line_stride)
            *to = (sweep->link == PT_LINK_DOWN ? *to : 1) * at->weight[k] * next[k];
    }
}

static bool smooth_strips(void *context, size_t task, struct pt_error *err)
{
    const struct sweep *sweep = context;
    struct pt_arena scratch = {0};
    struct station *stations = PT_NEW(&scratch, struct station, sweep->length + 2 * MARGIN, err);
    if (!stations)
        return false;
    int first = (int)task * STRIPS_PER_TASK * LANES;
    int end = PT_MIN(first + STRIPS_PER_TASK * LANES, sweep->lines);
    for (int line = first; line < end; line += LANES) {
        struct strip strip = {line * sweep->line_stride, PT_MIN(LANES, end - line),
                              stations + MARGIN, stations + MARGIN + sweep->length};
        load(sweep, &strip);
        factor(&strip);
        solve(&strip);
        store(sweep, &strip);
        if (sweep->leverage)
            store_leverage(sweep, &strip);
    }
    pt_arena_clear(&scratch);
    return true;
}

bool pt_ao_smooth(const struct pt_ao_tile *tile, const struct pt_ao_spline *spline,
                  const float *from, float *to, float *leverage, struct pt_error *err)
{
    int width = tile->raster.width, height = tile->raster.height;
    struct sweep sweeps[] = {
        {spline, tile->links, from, to, leverage, height, width, PT_LINK_RIGHT, width, 1},
        {spline, tile->links, to, to, leverage, width, height, PT_LINK_DOWN, 1, width},
    };
    for (int i = 0; i < 2; i++)
        if (!pt_pool_for(tile->pool, pt_divide_up(sweeps[i].lines, STRIPS_PER_TASK * LANES),
                         smooth_strips, &sweeps[i], err))
            return false;
    return true;
}
