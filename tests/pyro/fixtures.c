#include "pyro/fixtures.h"

struct pt_graph *start_pyro(const char *settings, const char *others, const char *members)
{
    return start_graph(
        format("%s, 'nodes': {%s 'gas': {'type': 'pyro', %s}}", settings, others, members));
}

const struct pt_pyro *pyro_of(const struct pt_graph *graph)
{
    return graph->nodes[graph->node_count - 1].state;
}

struct cells cells_of(struct pt_pyro_grid grid, const struct pt_texture *texture)
{
    return (struct cells){.grid = grid, .texels = texture_picture(texture)};
}

struct cells gas_of(const struct pt_graph *graph)
{
    const struct pt_pyro *pyro = pyro_of(graph);
    return cells_of(pyro->grids[pyro->gases - 1], pyro->state.gas[pyro->gases - 1]);
}

const float *cell_at(struct cells cells, int x, int y, int z)
{
    const struct pt_pyro_grid *grid = &cells.grid;
    return pixel(cells.texels, (y + 1) % grid->columns * (grid->cells[0] + 2) + 1 + x,
                 (y + 1) / grid->columns * (grid->cells[2] + 2) + 1 + z);
}

double smoke_in(struct cells gas, double centre[3])
{
    const int *n = gas.grid.cells;
    double sum = 0, moments[3] = {0};
    for (int i = 0; i < n[0] * n[1] * n[2]; i++) {
        const int at[] = {i % n[0], i / n[0] % n[1], i / n[0] / n[1]};
        const double smoke = cell_at(gas, at[0], at[1], at[2])[0];
        sum += smoke;
        for (int axis = 0; axis < 3; axis++)
            moments[axis] += smoke * (at[axis] + 0.5);
    }
    for (int axis = 0; centre && axis < 3; axis++)
        centre[axis] = moments[axis] / sum;
    return sum;
}
