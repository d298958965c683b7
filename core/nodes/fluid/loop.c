/* Closes a loop from inside, as physics/twin.h describes. */
#include "nodes/fluid/fluid.h"

#include "physics/twin.h"

static bool pull(struct pt_node *node, struct pt_pair *pair, const struct pt_pair *toward,
                 double share, struct pt_error *err)
{
    if (share == 0 || !pair->front)
        return true;
    if (share == 1)
        return pt_texture_copy(toward->front, pair->front, err);
    bool ok = true;
    for (int layer = 0; ok && layer < pair->back->depth; layer++)
        ok =
            pt_pass_run(node->graph->gpu,
                        &(struct pt_pass){
                            .shader = "fluid/pull.frag",
                            .defines = pair->back->shape == PT_TEXTURE_ARRAY ? "LAYERED" : NULL,
                            .targets = {pair->back},
                            .layer = layer,
                            .bindings = PT_BINDINGS(PT_TEXTURE("from", pair->front, 0),
                                                    PT_TEXTURE("toward", toward->front, 0),
                                                    PT_SET("layer", layer), PT_SET("share", share)),
                        },
                        err);
    return ok && pt_swap(pair);
}

static bool pull_state(struct pt_node *node, struct pt_fluid_state *state,
                       const struct pt_fluid_state *toward, double flow_share, double gas_share,
                       struct pt_error *err)
{
    return pull(node, &state->velocity, &toward->velocity, flow_share, err) &&
           pull(node, &state->pressure, &toward->pressure, flow_share, err) &&
           pull(node, &state->flow, &toward->flow, flow_share, err) &&
           pull(node, &state->gas, &toward->gas, gas_share, err) &&
           pull(node, &state->puffs, &toward->puffs, gas_share, err);
}

bool pt_fluid_close_loop(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    const struct pt_twin_turn turn = pt_twin_turn(&node->graph->clock);
    if (turn.parts)
        return pull_state(node, &fluid->twin, &fluid->state, 1, 1, err);
    return !turn.runs ||
           (pt_fluid_advance(node, &fluid->twin, err) &&
            pull_state(node, &fluid->state, &fluid->twin, turn.flow_share, turn.gas_share, err));
}
