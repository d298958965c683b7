/* A pyro node named "gas", and its grids on the CPU. */
#ifndef TESTS_PYRO_FIXTURES_H
#define TESTS_PYRO_FIXTURES_H

#include "nodes/pyro/pyro.h"
#include "support/bake.h"

/* Nothing stirs, lifts, burns or fades the gas. */
#define CALM \
    "'buoyancy': 0, 'vorticity': 0, 'turbulence': 0, 'smoke_fade': 0, 'cooling': 0, 'margin': 0"

/* `others` are further nodes, each with a comma after it. */
struct pt_graph *start_pyro(const char *settings, const char *others, const char *members);

const struct pt_pyro *pyro_of(const struct pt_graph *graph);

struct cells {
    struct pt_pyro_grid grid;
    struct picture texels;
};

struct cells cells_of(struct pt_pyro_grid grid, const struct pt_texture *texture);

/* The finest gas: smoke, temperature, flame and fuel. */
struct cells gas_of(const struct pt_graph *graph);

/* From -1 to the count of cells. */
const float *cell_at(struct cells cells, int x, int y, int z);

/* All the smoke, and its centre in cells. */
double smoke_in(struct cells gas, double centre[3]);

#endif
