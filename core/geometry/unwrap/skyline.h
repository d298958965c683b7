/* A symmetric positive definite matrix, of which each row is stored from its first entry that is
 * not zero to the diagonal, and its Cholesky factor, which fits the same room (Jennings, "A compact
 * storage scheme for the solution of symmetric linear simultaneous equations", 1966). */
#ifndef PT_GEOMETRY_UNWRAP_SKYLINE_H
#define PT_GEOMETRY_UNWRAP_SKYLINE_H

#include "geometry/unwrap/patch.h"

struct pt_skyline {
    uint32_t size;
    uint32_t *firsts; /* the first column of each row */
    size_t *starts;   /* of each row in `values`, and the end of the last */
    double *values;
};

/* A zero matrix with a row for each vertex, and room for each edge. `values` is left NULL if the
 * matrix is too wide to be factored in time that is linear in its size. */
bool pt_skyline_create(struct pt_arena *arena, const struct pt_patch *patch,
                       struct pt_skyline *matrix, struct pt_error *err);

/* `column` is at most `row`. */
static inline double *pt_skyline_at(const struct pt_skyline *matrix, uint32_t row, uint32_t column)
{
    return matrix->values + matrix->starts[row] + (column - matrix->firsts[row]);
}

/* Replaces the matrix with its factor; false if rounding has left it not positive definite. */
bool pt_skyline_factor(struct pt_skyline *matrix);

/* Replaces two right-hand sides, the x and the y of `points`, with their solutions. */
void pt_skyline_solve(const struct pt_skyline *factor, struct pt_point *points);

#endif
