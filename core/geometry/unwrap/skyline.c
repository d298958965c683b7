#include "geometry/unwrap/skyline.h"

enum { MOST_MEAN_WIDTH = 256 };

bool pt_skyline_create(struct pt_arena *arena, const struct pt_patch *patch,
                       struct pt_skyline *matrix, struct pt_error *err)
{
    uint32_t size = patch->vertex_count;
    *matrix = (struct pt_skyline){
        .size = size,
        .firsts = PT_NEW(arena, uint32_t, size, err),
        .starts = PT_NEW(arena, size_t, size + (size_t)1, err),
    };
    if (!matrix->firsts || !matrix->starts)
        return false;
    for (uint32_t row = 0; row < size; row++)
        matrix->firsts[row] = row;
    for (uint32_t t = 0; t < patch->surface->count; t++) {
        const uint32_t *vertices = patch->vertices + 3 * t;
        uint32_t lowest = PT_MIN(vertices[0], PT_MIN(vertices[1], vertices[2]));
        for (int k = 0; k < 3; k++)
            matrix->firsts[vertices[k]] = PT_MIN(matrix->firsts[vertices[k]], lowest);
    }
    for (uint32_t row = 0; row < size; row++)
        matrix->starts[row + 1] = matrix->starts[row] + (row - matrix->firsts[row] + 1);
    if (matrix->starts[size] > (size_t)size * MOST_MEAN_WIDTH)
        return true;
    matrix->values = PT_NEW(arena, double, matrix->starts[size], err);
    return matrix->values != NULL;
}

/* Separate sums let the processor overlap the additions. */
static inline double dot(const double *a, const double *b, size_t count)
{
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        sums[0] += a[i] * b[i];
        sums[1] += a[i + 1] * b[i + 1];
        sums[2] += a[i + 2] * b[i + 2];
        sums[3] += a[i + 3] * b[i + 3];
    }
    double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
    for (; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The factor's diagonal is stored as its reciprocal. */
PT_WIDE bool pt_skyline_factor(struct pt_skyline *matrix)
{
    for (uint32_t row = 0; row < matrix->size; row++) {
        uint32_t first = matrix->firsts[row];
        double *entries = pt_skyline_at(matrix, row, first);
        for (uint32_t column = first; column < row; column++) {
            uint32_t shared = PT_MAX(first, matrix->firsts[column]);
            const double *above = pt_skyline_at(matrix, column, shared);
            double known = dot(entries + (shared - first), above, column - shared);
            entries[column - first] = (entries[column - first] - known) * above[column - shared];
        }
        double pivot = entries[row - first] - dot(entries, entries, row - first);
        if (!(pivot > 0))
            return false;
        entries[row - first] = 1 / sqrt(pivot);
    }
    return true;
}

PT_WIDE void pt_skyline_solve(const struct pt_skyline *factor, struct pt_point *points)
{
    for (uint32_t row = 0; row < factor->size; row++) {
        const double *entries = factor->values + factor->starts[row];
        const struct pt_point *known = points + factor->firsts[row];
        size_t count = row - factor->firsts[row], i = 0;
        struct pt_point even = points[row], odd = {0};
        for (; i + 2 <= count; i += 2) {
            even = pt_point_sub(even, pt_point_scale(known[i], entries[i]));
            odd = pt_point_sub(odd, pt_point_scale(known[i + 1], entries[i + 1]));
        }
        if (i < count)
            even = pt_point_sub(even, pt_point_scale(known[i], entries[i]));
        points[row] = pt_point_scale(pt_point_add(even, odd), entries[count]);
    }
    for (uint32_t row = factor->size; row-- > 0;) {
        const double *entries = factor->values + factor->starts[row];
        struct pt_point *rest = points + factor->firsts[row];
        size_t count = row - factor->firsts[row];
        struct pt_point solved = points[row] = pt_point_scale(points[row], entries[count]);
        for (size_t i = 0; i < count; i++)
            rest[i] = pt_point_sub(rest[i], pt_point_scale(solved, entries[i]));
    }
}
