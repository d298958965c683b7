/* The cells of the packing grid that are still free, as a list of gaps for each row. */
#ifndef PT_GEOMETRY_UNWRAP_SPACE_H
#define PT_GEOMETRY_UNWRAP_SPACE_H

#include "geometry/unwrap/mask.h"

#include <stdbool.h>

struct pt_space {
    struct pt_arena *arena;
    int width, height;
    int narrowest; /* no mask has a shorter run, so shorter gaps are forgotten */
    struct pt_space_row *rows;
};

struct pt_cell {
    int x, y;
};

/* The caller sets all but `rows`. */
bool pt_space_open(struct pt_space *space, struct pt_error *err);

/* Looks for a low place, and then the leftmost, where the mask covers only free cells. The mask's
 * first row is tried from `lowest` to `highest`. */
bool pt_space_find(const struct pt_space *space, const struct pt_mask *mask, int lowest,
                   int highest, struct pt_cell *place);

/* `place` is one that pt_space_find gave. */
bool pt_space_take(struct pt_space *space, const struct pt_mask *mask, struct pt_cell place,
                   struct pt_error *err);

#endif
