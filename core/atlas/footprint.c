#include "atlas/footprint.h"

static double least(const double values[3])
{
    return PT_MIN(PT_MIN(values[0], values[1]), values[2]);
}

static double greatest(const double values[3])
{
    return PT_MAX(PT_MAX(values[0], values[1]), values[2]);
}

/* The unit steps that hold some of the values, at most one from their middle. */
static void squares_met(const double values[3], double *first, int *count)
{
    double middle = floor((values[0] + values[1] + values[2]) / 3);
    *first = PT_MAX(floor(least(values)), middle - 1);
    *count = (int)(PT_MIN(floor(greatest(values)), middle + 1) - *first) + 1;
}

int pt_footprints(const struct pt_atlas *atlas, const struct pt_piece *piece, uint32_t triangle,
                  int width, int height, struct pt_footprint footprints[PT_MAX_FOOTPRINTS])
{
    const struct pt_tile *tile = &atlas->tiles[pt_atlas_tile(atlas, piece, triangle)];
    double x[3], y[3], left = 0, top = 0;
    for (int k = 0; k < 3; k++) {
        struct pt_vec2 uv = pt_atlas_uv(atlas, piece, 3 * (size_t)triangle + k);
        x[k] = (double)uv.x - tile->u;
        y[k] = 1 - ((double)uv.y - tile->v);
    }
    double area = ((x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])) / 2;
    if (area == 0 || !isfinite(area))
        return 0;
    int columns = 1, rows = 1, count = 0;
    if (atlas->wraps) {
        squares_met(x, &left, &columns);
        squares_met(y, &top, &rows);
    }
    for (int row = 0; row < PT_MIN(rows, 3); row++) {
        for (int column = 0; column < PT_MIN(columns, 3); column++) {
            struct pt_footprint *footprint = &footprints[count++];
            footprint->area = area * width * height;
            footprint->wrapped = left + column != 0 || top + row != 0;
            for (int k = 0; k < 3; k++) {
                footprint->x[k] = (x[k] - left - column) * width;
                footprint->y[k] = (y[k] - top - row) * height;
            }
        }
    }
    return count;
}

static struct pt_span centres_between(double low, double high, struct pt_span within)
{
    double from = PT_CLAMP(low - 0.5, within.first, within.end);
    double to = PT_CLAMP(high + 0.5, within.first, within.end);
    return (struct pt_span){(int)from + ((int)from < from), (int)to};
}

struct pt_span pt_footprint_rows(const struct pt_footprint *footprint, double margin,
                                 struct pt_span within)
{
    return centres_between(least(footprint->y) - margin, greatest(footprint->y) + margin, within);
}

struct pt_span pt_footprint_row(const struct pt_footprint *footprint, double margin, int y,
                                int width)
{
    double low = least(footprint->x) - margin, high = greatest(footprint->x) + margin;
    double sign = footprint->area > 0 ? 1 : -1;
    for (int k = 0, before = 2; k < 3; before = k++) {
        /* Inside is where dy * (x - x[k]) is at most `room`. */
        double dx = sign * (footprint->x[k] - footprint->x[before]);
        double dy = sign * (footprint->y[k] - footprint->y[before]);
        double room = dx * (y + 0.5 - footprint->y[k]) + margin * (fabs(dx) + fabs(dy));
        if (dy == 0)
            continue;
        double bound = footprint->x[k] + room / dy;
        if (dy > 0)
            high = PT_MIN(high, bound);
        else
            low = PT_MAX(low, bound);
    }
    return centres_between(low, high, (struct pt_span){0, width});
}
