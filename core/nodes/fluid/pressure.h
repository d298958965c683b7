/* Takes the divergence out of a velocity field on a staggered grid.
 *
 * A grid of w x h square cells keeps what lies on its faces in an RG32F texture of w + 1 by h + 1:
 * red on the left face of each cell, and green on its top face. */
#ifndef PT_NODES_FLUID_PRESSURE_H
#define PT_NODES_FLUID_PRESSURE_H

#include "gpu/pass.h"

struct pt_pressure;

/* Lives in `arena`. `faces` says how freely pressure drives a flow through each face: 1 in the
 * open, 2 on an open edge of the grid, and little, but more than 0, at a wall. */
struct pt_pressure *pt_pressure_create(struct pt_arena *arena, struct pt_texture *faces,
                                       struct pt_error *err);

/* To be called whenever `faces` has been drawn. */
bool pt_pressure_update(struct pt_pressure *solver, struct pt_error *err);

/* Makes the `pressure` of a projection. One solver can serve several flows. */
bool pt_pressure_make_state(const struct pt_pressure *solver, struct pt_arena *arena,
                            struct pt_pair *pressure, struct pt_error *err);

struct pt_projection {
    struct pt_pair *velocity;
    struct pt_pair *pressure; /* each solve starts from the last one's */
    const struct pt_texture
        *outflow; /* RGBA32F; blue is the net flow that each cell should give off */
};

/* Cuts the root mean square of the error in the cells' outflow more than 100-fold. */
bool pt_pressure_project(struct pt_pressure *solver, const struct pt_projection *projection,
                         struct pt_error *err);

#endif
