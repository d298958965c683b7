#include "geometry/unwrap/space.h"

#include "base/vector.h"

#include <string.h>

/* A tall mask is tried at this many rows for each of its own heights, and then let down. */
enum { TRIES_PER_HEIGHT = 12 };

struct gap {
    int start, end;
};

struct pt_space_row {
    struct gap *gaps; /* from left to right; NULL while the whole row is free */
    int count, longest;
};

bool pt_space_open(struct pt_space *space, struct pt_error *err)
{
    space->rows = PT_NEW(space->arena, struct pt_space_row, space->height, err);
    for (int y = 0; space->rows && y < space->height; y++)
        space->rows[y].longest = space->width;
    return space->rows != NULL;
}

/* The least shift from `x` on that puts the run in a gap; one beyond any row if there is none. */
static inline int next_fit(const struct pt_space_row *row, const struct pt_run *run, int x)
{
    int length = run->end - run->start;
    if (!row->gaps)
        return x;
    for (int i = 0; length <= row->longest && i < row->count; i++) {
        struct gap gap = row->gaps[i];
        if (gap.end >= x + run->end && gap.end - gap.start >= length)
            return PT_MAX(x, gap.start - run->start);
    }
    return INT32_MAX;
}

/* The leftmost fit with the mask's first row at `y`, or -1. Each run that collides says how far to
 * move on. `*culprit` is the last run that did, which is likely to again. */
static int fit_in_row(const struct pt_space *space, const struct pt_mask *mask, int y, int *culprit)
{
    const struct pt_space_row *rows = space->rows + y;
    const struct pt_run *widest = &mask->runs[mask->widest];
    int count = mask->run_count, last = space->width - mask->width;
    int x = next_fit(&rows[widest->row], widest, 0);
    /* Far-apart runs are tried first. A prime step visits them all unless it divides the count. */
    static const int steps[] = {1, 3, 7, 19, 53, 139, 367};
    int step = 1;
    for (size_t i = 0; i < PT_COUNT(steps) && 2 * steps[i] < count; i++)
        step = count % steps[i] ? steps[i] : step;
    for (int i = *culprit, fitting = 0; x <= last;
         i = i + step < count ? i + step : i + step - count) {
        int next = next_fit(&rows[mask->runs[i].row], &mask->runs[i], x);
        if (next != x) {
            x = next;
            *culprit = i;
            fitting = 0;
        }
        if (x <= last && ++fitting == count)
            return x;
    }
    return -1;
}

bool pt_space_find(const struct pt_space *space, const struct pt_mask *mask, int lowest,
                   int highest, struct pt_cell *place)
{
    highest = PT_MIN(highest, space->height - mask->height);
    if (mask->width > space->width || lowest > highest)
        return false;
    int stride = mask->height / TRIES_PER_HEIGHT + 1, culprit = 0;
    int failed = lowest - 1, y = lowest, x;
    while ((x = fit_in_row(space, mask, y, &culprit)) < 0) {
        if (y == highest)
            return false;
        failed = y;
        y = PT_MIN(y + stride, highest);
    }
    *place = (struct pt_cell){x, y};
    while (place->y - failed > 1) {
        y = (failed + place->y) / 2;
        x = fit_in_row(space, mask, y, &culprit);
        if (x < 0)
            failed = y;
        else
            *place = (struct pt_cell){x, y};
    }
    return true;
}

static bool take_run(struct pt_space *space, struct pt_space_row *row, struct gap taken,
                     struct pt_error *err)
{
    bool untouched = !row->gaps;
    if (!PT_RESERVE(space->arena, row->gaps, PT_MAX(row->count + 1, 8), err))
        return false;
    if (untouched)
        row->gaps[row->count++] = (struct gap){0, space->width};
    int i = 0;
    while (i < row->count && row->gaps[i].end < taken.end)
        i++;
    if (i == row->count || row->gaps[i].start > taken.start)
        return true; /* a run shorter than `narrowest`, in what an earlier one left */
    struct gap old = row->gaps[i], rest[2];
    int kept = 0;
    if (taken.start - old.start >= space->narrowest)
        rest[kept++] = (struct gap){old.start, taken.start};
    if (old.end - taken.end >= space->narrowest)
        rest[kept++] = (struct gap){taken.end, old.end};
    if (kept != 1)
        memmove(row->gaps + i + kept, row->gaps + i + 1, (row->count - i - 1) * sizeof *rest);
    for (int k = 0; k < kept; k++)
        row->gaps[i + k] = rest[k];
    row->count += kept - 1;
    if (old.end - old.start == row->longest) {
        row->longest = 0;
        for (int k = 0; k < row->count; k++)
            row->longest = PT_MAX(row->longest, row->gaps[k].end - row->gaps[k].start);
    }
    return true;
}

bool pt_space_take(struct pt_space *space, const struct pt_mask *mask, struct pt_cell place,
                   struct pt_error *err)
{
    for (int i = 0; i < mask->run_count; i++) {
        struct pt_run run = mask->runs[i];
        struct gap taken = {place.x + run.start, place.x + run.end};
        if (!take_run(space, &space->rows[place.y + run.row], taken, err))
            return false;
    }
    return true;
}
