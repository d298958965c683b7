/* Where a grid's cells lie, and what its shaders are told. All of that depends on the phase alone,
 * so a loop's driving repeats. */
#include "nodes/pyro/pyro.h"

#include "graph/cycle.h"
#include "graph/keys.h"

#include <assert.h>

/* As eddies.frag has it. */
static const double EDDIES_TO_A_REPEAT = 6;

struct pt_pyro_grid pt_pyro_grid_of(const int cells[3], float scale)
{
    struct pt_pyro_grid grid = {.cells = {cells[0], cells[1], cells[2]}, .scale = scale};
    grid.columns = PT_CLAMP((int)lround(sqrt((cells[1] + 2.0) * (cells[2] + 2) / (cells[0] + 2))),
                            1, cells[1] + 2);
    return grid;
}

struct pt_texture_desc pt_pyro_grid_desc(const struct pt_pyro_grid *grid)
{
    return (struct pt_texture_desc){.width = grid->columns * (grid->cells[0] + 2),
                                    .height = pt_divide_up(grid->cells[1] + 2, grid->columns) *
                                              (grid->cells[2] + 2),
                                    .format = PT_RGBA32F};
}

float pt_pyro_cell_size(const struct pt_pyro *pyro)
{
    return pyro->height / (float)pyro->resolution[1];
}

struct pt_box pt_pyro_box(const struct pt_pyro *pyro)
{
    const struct pt_vec3 size =
        pt_scale((struct pt_vec3){(float)pyro->resolution[0], (float)pyro->resolution[1],
                                  (float)pyro->resolution[2]},
                 pt_pyro_cell_size(pyro));
    const struct pt_vec3 low =
        pt_sub(pt_vector(pyro->position), (struct pt_vec3){size.x / 2, 0, size.z / 2});
    return (struct pt_box){.low = low, .high = pt_add(low, size)};
}

static int append(struct pt_binding *list, int count, const struct pt_binding *more)
{
    for (; more && more->name; more++) {
        assert(count < PT_PYRO_BINDINGS - 1);
        list[count++] = *more;
    }
    list[count] = (struct pt_binding){0};
    return count;
}

void pt_pyro_bind(const struct pt_node *node, const struct pt_pyro_state *state,
                  const struct pt_binding *own, struct pt_binding *list)
{
    const struct pt_pyro *pyro = node->state;
    const double tall = pyro->resolution[1], repeats = pyro->frequency / EDDIES_TO_A_REPEAT;
    /* The eddies rise about as fast as the gas does, and change as fast as they spin. */
    const double buoyancy = pt_keys_peak(node, &pyro->buoyancy),
                 rise = 0.5 * pt_keys_peak(node, &pyro->updraft) +
                        copysign(0.2 * sqrt(fabs(buoyancy)), buoyancy);
    const struct pt_cycle risen = pt_cycle_at(node, rise * repeats / pyro->eddy_aspect),
                          changed = pt_cycle_at(
                              node, 0.05 + 0.5 * pt_keys_peak(node, &pyro->turbulence) * repeats);
    append(list, append(list, 0, own),
           PT_BINDINGS(PT_TEXTURE("region", state->region, PT_NEAREST),
                       PT_TEXTURE("faces", state->faces, PT_NEAREST),
                       PT_TEXTURE("velocity", state->velocity, PT_LINEAR),
                       PT_TEXTURE("velocity_texels", state->velocity, PT_NEAREST),
                       PT_TEXTURE("pressure", state->pressure, PT_NEAREST),
                       PT_TEXTURE("solids", state->solids, PT_NEAREST),
                       PT_TEXTURE("eddies", pyro->eddies, PT_LINEAR | PT_WRAP),
                       PT_PYRO_GRID("flow_grid", pyro->grids[PT_COARSE]),
                       PT_SET("dt", node->graph->clock.dt / pyro->substeps),
                       PT_SET("sides", pyro->walls, pyro->ground, pyro->ceiling),
                       PT_SET("air", pyro->wind[0] * tall, (pyro->wind[1] + pyro->updraft) * tall,
                              pyro->wind[2] * tall),
                       PT_SET("drift", fmod(risen.done, 1), fmod(changed.done, 1), repeats / tall,
                              repeats / tall / pyro->eddy_aspect),
                       PT_SET_VECTOR("corner", pt_pyro_box(pyro).low),
                       PT_SET("cell_size", pt_pyro_cell_size(pyro))));
}

void pt_pyro_cover(const struct pt_node *node, const struct pt_pyro_state *state,
                   const struct pt_pyro_grid *grid, struct pt_pass *pass, struct pt_binding *list)
{
    pt_pyro_bind(node, state, pass->bindings, list);
    int count = 0;
    while (list[count].name)
        count++;
    append(list, count, PT_BINDINGS(PT_PYRO_GRID("grid", *grid), PT_SET("scale", grid->scale)));
    pass->bindings = list;
    if (!pass->vertex) {
        pass->vertex = "pyro/layer.vert";
        pass->count = 6 * ((size_t)grid->cells[1] + 2);
    }
}

bool pt_pyro_run(struct pt_node *node, const struct pt_pyro_state *state,
                 const struct pt_pyro_grid *grid, struct pt_pass pass, struct pt_error *err)
{
    struct pt_binding bindings[PT_PYRO_BINDINGS];
    pt_pyro_cover(node, state, grid, &pass, bindings);
    return pt_node_run(node, &pass, err);
}
