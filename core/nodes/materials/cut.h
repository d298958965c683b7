/* The cheapest way through a field of costs, after Efros and Freeman, "Image Quilting for Texture
 * Synthesis and Transfer" (2001), but closed, so that the cut itself tiles. */
#ifndef PT_NODES_MATERIALS_CUT_H
#define PT_NODES_MATERIALS_CUT_H

#include "base/memory.h"

struct pt_cost_field {
    const float *costs;
    int width, rows;
    size_t stride; /* floats from one row to the next */
};

/* Gives each row's column. It moves by at most one from row to row, and from the last to the first.
 */
bool pt_cheapest_cut(const struct pt_cost_field *field, int *columns, struct pt_error *err);

#endif
