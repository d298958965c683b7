/* Multigrid V-cycles on cells that are air, fluid or solid, after McAdams, Sifakis and Teran, "A
 * Parallel Multigrid Poisson Solver for Fluids Simulation on Large Grids" (2010). Each step starts
 * from the pressure of the last. */
#include "nodes/pyro/pyro.h"

enum { COARSEST_PAIRS = 4 };

/* Chebyshev's two, for the third of the spectrum and above, which a coarser grid cannot hold. */
static const double WEIGHTS[] = {0.5695, 1.7319};

static bool relax(struct pt_node *node, const struct pt_pyro_state *state, int level,
                  struct pt_pair *pair, int pairs, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    bool ok = true;
    for (int i = 0; ok && i < 2 * pairs; i++)
        ok = pt_pyro_run(node, state, &pyro->levels[level],
                         (struct pt_pass){.shader = "pyro/relax.frag",
                                          .targets = {pair->back},
                                          .bindings = PT_BINDINGS(
                                              PT_TEXTURE("pressure", pair->front, PT_NEAREST),
                                              PT_SET("weight", WEIGHTS[i % 2]))},
                         err) &&
             pt_swap(pair);
    return ok;
}

static bool cycle(struct pt_node *node, const struct pt_pyro_state *state, int level,
                  struct pt_pair *pair, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    if (level == pyro->level_count - 1)
        return relax(node, state, level, pair, COARSEST_PAIRS, err);
    struct pt_pair *coarser = &pyro->coarser[level + 1];
    const struct pt_pyro_grid *grids = &pyro->levels[level];
    return (!level || relax(node, state, level, pair, 1, err)) &&
           pt_pyro_run(node, state, &grids[1],
                       (struct pt_pass){
                           .shader = "pyro/restrict.frag",
                           .targets = {coarser->front},
                           .bindings = PT_BINDINGS(PT_TEXTURE("pressure", pair->front, PT_NEAREST),
                                                   PT_PYRO_GRID("other_grid", grids[0]))},
                       err) &&
           cycle(node, state, level + 1, coarser, err) &&
           pt_pyro_run(node, state, &grids[0],
                       (struct pt_pass){
                           .shader = "pyro/prolong.frag",
                           .targets = {pair->back},
                           .bindings = PT_BINDINGS(PT_TEXTURE("pressure", pair->front, PT_NEAREST),
                                                   PT_TEXTURE("coarser", coarser->front, PT_LINEAR),
                                                   PT_PYRO_GRID("other_grid", grids[1]))},
                       err) &&
           pt_swap(pair) && relax(node, state, level, pair, 1, err);
}

bool pt_pyro_solve(struct pt_node *node, struct pt_pyro_state *state, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_pair pair = {.front = state->pressure, .back = pyro->spare[PT_COARSE][0]};
    bool ok = relax(node, state, 0, &pair, 1, err);
    for (int i = 0; ok && i < pyro->cycles; i++)
        ok = cycle(node, state, 0, &pair, err);
    state->pressure = pair.front;
    pyro->spare[PT_COARSE][0] = pair.back;
    return ok;
}
