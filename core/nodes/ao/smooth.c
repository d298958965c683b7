/* With W the weights and P the penalty on bends, the change c to values v solves (W + P) c = -P v.
 * The matrix has five diagonals, and is factored as L D L' for several lines side by side. */
#include "nodes/ao/smooth.h"

#include "nodes/ao/links.h"

enum { LANES = 16, STRIPS_PER_TASK = 4, MARGIN = 2 };

/* Keeps a change that dies away from becoming subnormal, which is slow. */
static const float trickle = 1e-20F;

/* One place along each of the lines. */
struct station {
    float value[LANES], weight[LANES], stiffness[LANES];
    float moment[LANES];                                /* the stiffness times the bend */
    float pivot[LANES], next[LANES], after_next[LANES]; /* D, and the two diagonals of L */
    float change[LANES];
};

struct sweep {
    const struct pt_ao_spline *spline;
    const uint8_t *links;
    const float *from;
    float *to;
    int lines, length, link;
    size_t line_stride, stride;
};

static void load(const struct sweep *sweep, int first_line, int lanes, struct station *stations)
{
    const struct pt_ao_spline *spline = sweep->spline;
    uint8_t linked[LANES] = {0};
    for (int i = 0; i < sweep->length; i++) {
        struct station *at = &stations[i];
        size_t texel = first_line * sweep->line_stride + i * sweep->stride;
        for (int lane = 0; lane < lanes; lane++, texel += sweep->line_stride) {
            uint8_t level = spline->levels[texel], onward = sweep->links[texel] & sweep->link;
            at->value[lane] = sweep->from[texel];
            at->weight[lane] = spline->weights[level];
            at->stiffness[lane] = linked[lane] & onward ? spline->stiffness[level] : 0;
            linked[lane] = onward;
        }
        for (int lane = lanes; lane < LANES; lane++) {
            at->weight[lane] = 1;
            at->stiffness[lane] = 0;
        }
    }
}

static void solve(struct station *stations, int length)
{
    for (struct station *at = stations; at < stations + length; at++)
        for (int k = 0; k < LANES; k++)
            at->moment[k] =
                at->stiffness[k] * (at[-1].value[k] - 2 * at->value[k] + at[1].value[k]);
    for (struct station *at = stations; at < stations + length; at++) {
        for (int k = 0; k < LANES; k++) {
            float near = at[-1].next[k], far = at[-2].after_next[k];
            float pivot = at->weight[k] + at[-1].stiffness[k] + 4 * at->stiffness[k] +
                          at[1].stiffness[k] - near * near * at[-1].pivot[k] -
                          far * far * at[-2].pivot[k];
            float coupling = 2 * (at->stiffness[k] + at[1].stiffness[k]) +
                             at[-1].after_next[k] * near * at[-1].pivot[k];
            at->pivot[k] = pivot;
            at->next[k] = -coupling / pivot;
            at->after_next[k] = at[1].stiffness[k] / pivot;
            at->change[k] = 2 * at->moment[k] - at[-1].moment[k] - at[1].moment[k] + trickle -
                            near * at[-1].change[k] - far * at[-2].change[k];
        }
    }
    for (struct station *at = stations + length - 1; at >= stations; at--)
        for (int k = 0; k < LANES; k++)
            at->change[k] = at->change[k] / at->pivot[k] - at->next[k] * at[1].change[k] -
                            at->after_next[k] * at[2].change[k];
}

static void store(const struct sweep *sweep, int first_line, int lanes,
                  const struct station *stations)
{
    for (int i = 0; i < sweep->length; i++) {
        size_t texel = first_line * sweep->line_stride + i * sweep->stride;
        for (int lane = 0; lane < lanes; lane++, texel += sweep->line_stride)
            sweep->to[texel] = stations[i].value[lane] + stations[i].change[lane];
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
        int lanes = PT_MIN(LANES, end - line);
        load(sweep, line, lanes, stations + MARGIN);
        solve(stations + MARGIN, sweep->length);
        store(sweep, line, lanes, stations + MARGIN);
    }
    pt_arena_clear(&scratch);
    return true;
}

bool pt_ao_smooth(const struct pt_ao_tile *tile, const struct pt_ao_spline *spline,
                  const float *from, float *to, struct pt_error *err)
{
    int width = tile->raster.width, height = tile->raster.height;
    struct sweep sweeps[] = {
        {spline, tile->links, from, to, height, width, PT_LINK_RIGHT, width, 1},
        {spline, tile->links, to, to, width, height, PT_LINK_DOWN, 1, width},
    };
    for (int i = 0; i < 2; i++)
        if (!pt_pool_for(tile->pool, pt_divide_up(sweeps[i].lines, STRIPS_PER_TASK * LANES),
                         smooth_strips, &sweeps[i], err))
            return false;
    return true;
}
