/* The pressure solve for a grid with no walls but its ground. It is direct, so it has no
 * convergence to test, and the CPU never waits for it. */
#ifndef PT_NODES_FLUID_OPEN_AIR_H
#define PT_NODES_FLUID_OPEN_AIR_H

#include "nodes/fluid/pressure.h"

struct pt_open_air;

/* `faces` is as for pt_pressure_create. Its sides are open, and its top and bottom each of one
 * weight. */
struct pt_open_air *pt_open_air_create(struct pt_arena *arena, const struct pt_texture *faces,
                                       struct pt_error *err);

/* Cuts the error in the outflow at least as far as pt_pressure_project. The projection's `pressure`
 * is not used. */
bool pt_open_air_project(const struct pt_open_air *solver, const struct pt_projection *projection,
                         struct pt_error *err);

#endif
