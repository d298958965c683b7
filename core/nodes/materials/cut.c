#include "nodes/materials/cut.h"

#include <math.h>
#include <stdint.h>

struct cut_search {
    const struct pt_cost_field *field;
    double *totals, *next; /* of the cheapest way to each column of a row */
    int8_t *moves;         /* for each cell, where in the row before that way came from */
};

/* Staying wins a tie. */
static int best_move(const struct cut_search *search, int column)
{
    int best = 0;
    for (int move = -1; move <= 1; move += 2)
        if (column + move >= 0 && column + move < search->field->width &&
            search->totals[column + move] < search->totals[column + best])
            best = move;
    return best;
}

/* Once round, from the row after `last` to that row. The way starts beside the column `end` and
 * ends in it, or anywhere if that is negative. */
static void trace(struct cut_search *search, int last, int end, int *columns)
{
    const struct pt_cost_field *field = search->field;
    for (int x = 0; x < field->width; x++)
        search->totals[x] = end < 0 || x == end ? 0 : INFINITY;
    for (int i = 1; i <= field->rows; i++) {
        size_t row = (last + i) % field->rows;
        for (int x = 0; x < field->width; x++) {
            int move = best_move(search, x);
            search->moves[row * field->width + x] = (int8_t)move;
            search->next[x] = search->totals[x + move] + field->costs[row * field->stride + x];
        }
        double *done = search->totals;
        search->totals = search->next;
        search->next = done;
    }
    int column = end < 0 ? 0 : end;
    for (int x = 1; end < 0 && x < field->width; x++)
        if (search->totals[x] < search->totals[column])
            column = x;
    for (int i = field->rows; i >= 1; i--) {
        size_t row = (last + i) % field->rows;
        columns[row] = column;
        column += search->moves[row * field->width + column];
    }
}

/* Trying every start would multiply the work by the width. Half-way along, the best open way has
 * forgotten its ends, so the closed one is led through that point. */
bool pt_cheapest_cut(const struct pt_cost_field *field, int *columns, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct cut_search search = {field, .totals = PT_NEW(&scratch, double, 2 * field->width, err)};
    bool ok = search.totals && (search.moves = pt_alloc(&scratch, field->rows, field->width, err));
    if (ok) {
        search.next = search.totals + field->width;
        trace(&search, field->rows - 1, -1, columns);
        trace(&search, field->rows / 2, columns[field->rows / 2], columns);
    }
    pt_arena_clear(&scratch);
    return ok;
}
