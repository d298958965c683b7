/* Grows a canvas's known values outward, a ring of texels at a time. */
#include "atlas/canvas.h"

#include <limits.h>
#include <string.h>

enum state { IGNORED = 0, KNOWN = 1, WANTED = 2, QUEUED = 4 };
enum { SIDES = 4, NEIGHBOURS = 8 };

struct spread {
    struct pt_canvas *canvas;
    uint8_t *states;
    uint32_t *queue;
    size_t queued;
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
    spread->queue[spread->queued++] = texel;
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

/* Averages the known neighbours, and queues the wanted ones. */
static void grow_into(struct spread *spread, uint32_t texel)
{
    struct pt_canvas *canvas = spread->canvas;
    uint32_t around[NEIGHBOURS];
    find_neighbours(canvas, (int)(texel % canvas->width), (int)(texel / canvas->width), around);
    float sums[4] = {0}, total = 0;
    for (int i = 0; i < NEIGHBOURS; i++) {
        if (spread->states[around[i]] == WANTED)
            enqueue(spread, around[i]);
        if (spread->states[around[i]] != KNOWN)
            continue;
        float weight = i < SIDES ? 4 : 1;
        total += weight;
        for (int c = 0; c < canvas->channels; c++)
            sums[c] += weight * canvas->planes[c][around[i]];
    }
    for (int c = 0; c < canvas->channels; c++)
        canvas->planes[c][texel] = sums[c] / total;
}

static void grow(struct spread *spread, int rings)
{
    queue_first_ring(spread);
    for (size_t first = 0; rings > 0 && first < spread->queued; rings--) {
        size_t end = spread->queued;
        for (size_t i = first; i < end; i++)
            grow_into(spread, spread->queue[i]);
        for (; first < end; first++)
            spread->states[spread->queue[first]] = KNOWN;
    }
}

static bool begin(struct pt_arena *scratch, struct pt_canvas *canvas, struct spread *spread,
                  struct pt_error *err)
{
    size_t count = (size_t)canvas->width * canvas->height;
    *spread = (struct spread){.canvas = canvas};
    return (spread->states = PT_NEW(scratch, uint8_t, count, err)) &&
           (spread->queue = PT_NEW(scratch, uint32_t, count, err));
}

bool pt_canvas_fill(struct pt_canvas *canvas, const bool *holes, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct spread spread;
    bool ok = begin(&scratch, canvas, &spread, err);
    for (size_t i = 0; ok && i < (size_t)canvas->width * canvas->height; i++)
        spread.states[i] = !canvas->coverage[i] ? IGNORED : holes[i] ? WANTED : KNOWN;
    if (ok)
        grow(&spread, INT_MAX);
    pt_arena_clear(&scratch);
    return ok;
}

/* Sets every uncovered texel of a plane to the mean of the others. */
static void paint_background(const struct pt_canvas *canvas, float *plane)
{
    size_t count = (size_t)canvas->width * canvas->height, covered = 0;
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        covered += canvas->coverage[i] != PT_UNCOVERED;
        sum += canvas->coverage[i] ? plane[i] : 0;
    }
    float mean = covered ? (float)(sum / (double)covered) : 1;
    for (size_t i = 0; i < count; i++)
        plane[i] = canvas->coverage[i] ? plane[i] : mean;
}

bool pt_canvas_pad(struct pt_canvas *canvas, int padding, struct pt_error *err)
{
    for (int c = 0; c < canvas->channels; c++)
        paint_background(canvas, canvas->planes[c]);
    struct pt_arena scratch = {0};
    struct spread spread;
    bool ok = begin(&scratch, canvas, &spread, err);
    for (size_t i = 0; ok && i < (size_t)canvas->width * canvas->height; i++)
        spread.states[i] = canvas->coverage[i] ? KNOWN : WANTED;
    if (ok)
        grow(&spread, padding);
    pt_arena_clear(&scratch);
    return ok;
}
