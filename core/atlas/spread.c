/* Grows a canvas's known values outward, a ring of texels at a time. */
#include "atlas/canvas.h"

#include <limits.h>
#include <string.h>

enum state { IGNORED = 0, KNOWN = 1, WANTED = 2, QUEUED = 4 };
enum { SIDES = 4, NEIGHBOURS = 8 };

struct spread {
    const struct pt_canvas *canvas;
    uint8_t *states;
    struct pt_padding *plan;
};

/* Where the canvas ends, a texel stands in for its neighbour. */
static inline int before(int at, int last, bool wraps)
{
    return at > 0 ? at - 1 : wraps ? last : 0;
}

static inline int after(int at, int last, bool wraps)
{
    return at < last ? at + 1 : wraps ? 0 : last;
}

/* Those across a side come first. */
static inline void find_neighbours(const struct pt_canvas *canvas, int x, int y,
                                   uint32_t found[NEIGHBOURS])
{
    int last_x = canvas->width - 1, last_y = canvas->height - 1;
    uint32_t width = canvas->width, level = width * y;
    uint32_t left = before(x, last_x, canvas->wraps), right = after(x, last_x, canvas->wraps);
    uint32_t above = width * before(y, last_y, canvas->wraps);
    uint32_t below = width * after(y, last_y, canvas->wraps);
    const uint32_t all[] = {level + left, level + right, above + x,    below + x,
                            above + left, above + right, below + left, below + right};
    for (int i = 0; i < NEIGHBOURS; i++)
        found[i] = all[i];
}

static inline void enqueue(struct spread *spread, uint32_t texel)
{
    spread->states[texel] = QUEUED;
    spread->plan->texels[spread->plan->count++] = texel;
}

static void queue_first_ring(struct spread *spread)
{
    const struct pt_canvas *canvas = spread->canvas;
    const uint8_t *states = spread->states;
    for (int y = 0, last = canvas->width - 1; y < canvas->height; y++) {
        uint32_t first = (uint32_t)y * canvas->width;
        if (!memchr(states + first, WANTED, canvas->width))
            continue;
        const uint8_t *above =
            states + (size_t)before(y, canvas->height - 1, canvas->wraps) * canvas->width;
        const uint8_t *below =
            states + (size_t)after(y, canvas->height - 1, canvas->wraps) * canvas->width;
        const uint8_t *level = states + first;
        for (int x = 0; x <= last; x++) {
            if (level[x] != WANTED)
                continue;
            int left = before(x, last, canvas->wraps), right = after(x, last, canvas->wraps);
            if ((above[left] | above[x] | above[right] | level[left] | level[right] | below[left] |
                 below[x] | below[right]) &
                KNOWN)
                enqueue(spread, first + x);
        }
    }
}

/* Notes the known neighbours, and queues the wanted ones. */
static uint8_t reach(struct spread *spread, uint32_t texel)
{
    const struct pt_canvas *canvas = spread->canvas;
    uint32_t around[NEIGHBOURS];
    find_neighbours(canvas, (int)(texel % canvas->width), (int)(texel / canvas->width), around);
    uint8_t sources = 0;
    for (int i = 0; i < NEIGHBOURS; i++) {
        if (spread->states[around[i]] == WANTED)
            enqueue(spread, around[i]);
        sources |= (spread->states[around[i]] == KNOWN) << i;
    }
    return sources;
}

/* With `holes`, those are wanted; without, what is uncovered. */
static bool plan(struct pt_arena *arena, const struct pt_canvas *canvas, const bool *holes,
                 int rings, struct pt_padding *padding, struct pt_error *err)
{
    const size_t count = (size_t)canvas->width * canvas->height;
    struct spread spread = {canvas, PT_NEW(arena, uint8_t, count, err), padding};
    if (!spread.states)
        return false;
    size_t wanted = 0, first = 0;
    for (size_t i = 0; i < count; i++) {
        spread.states[i] = holes ? (!canvas->coverage[i] ? IGNORED
                                    : holes[i]           ? WANTED
                                                         : KNOWN)
                                 : (canvas->coverage[i] ? KNOWN : WANTED);
        wanted += spread.states[i] == WANTED;
    }
    *padding = (struct pt_padding){0};
    if (!(padding->sources = PT_NEW(arena, uint8_t, wanted, err)) ||
        !(padding->texels = PT_NEW(arena, uint32_t, wanted, err)))
        return false;
    queue_first_ring(&spread);
    for (; rings > 0 && first < padding->count; rings--) {
        const size_t end = padding->count;
        for (size_t i = first; i < end; i++)
            padding->sources[i] = reach(&spread, padding->texels[i]);
        for (; first < end; first++)
            spread.states[padding->texels[first]] = KNOWN;
    }
    padding->count = first;
    pt_free(spread.states);
    return true;
}

bool pt_padding_plan(struct pt_arena *arena, const struct pt_canvas *canvas, int width,
                     struct pt_padding *padding, struct pt_error *err)
{
    return plan(arena, canvas, NULL, width, padding, err);
}

/* Sets every uncovered texel of a plane to the mean of the others. */
static void paint_background(const struct pt_canvas *canvas, float *plane)
{
    enum { LANES = 8 };
    size_t count = (size_t)canvas->width * canvas->height, covered = 0;
    double sums[LANES] = {0}, sum = 0;
    for (size_t i = 0; i < count; i++) {
        covered += canvas->coverage[i] != PT_UNCOVERED;
        sums[i % LANES] += canvas->coverage[i] ? plane[i] : 0;
    }
    for (int i = 0; i < LANES; i++)
        sum += sums[i];
    float mean = covered ? (float)(sum / (double)covered) : 1;
    for (size_t i = 0; i < count; i++)
        plane[i] = canvas->coverage[i] ? plane[i] : mean;
}

struct growth {
    struct pt_canvas *canvas;
    const struct pt_padding *plan;
    bool to_mean;
};

static bool grow_plane(void *context, size_t channel, struct pt_error *err)
{
    (void)err;
    const struct growth *growth = context;
    const struct pt_canvas *canvas = growth->canvas;
    float *plane = canvas->planes[channel];
    if (growth->to_mean)
        paint_background(canvas, plane);
    for (size_t i = 0; i < growth->plan->count; i++) {
        const uint32_t texel = growth->plan->texels[i];
        uint32_t around[NEIGHBOURS];
        find_neighbours(canvas, (int)(texel % canvas->width), (int)(texel / canvas->width), around);
        float sum = 0, total = 0;
        for (unsigned left = growth->plan->sources[i]; left; left &= left - 1) {
            const float weight = __builtin_ctz(left) < SIDES ? 4 : 1;
            total += weight;
            sum += weight * plane[around[__builtin_ctz(left)]];
        }
        plane[texel] = sum / total;
    }
    return true;
}

bool pt_canvas_pad(struct pt_canvas *canvas, const struct pt_padding *padding, bool to_mean,
                   struct pt_pool *pool, struct pt_error *err)
{
    return pt_pool_for(pool, canvas->channels, grow_plane,
                       &(struct growth){canvas, padding, to_mean}, err);
}

bool pt_canvas_fill(struct pt_canvas *canvas, const bool *holes, struct pt_pool *pool,
                    struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_padding filling;
    const bool ok = plan(&scratch, canvas, holes, INT_MAX, &filling, err) &&
                    pt_canvas_pad(canvas, &filling, false, pool, err);
    pt_arena_clear(&scratch);
    return ok;
}
