/* Closes a loop from inside. The flow is chaotic, so periodic driving alone never brings it back.
 * A twin of the state is set aside some steps before frame 0. As many steps before the end it
 * wakes, and so retraces the way to frame 0, while the state is drawn toward it. The velocity is
 * brought over first: the gas then comes to agree mostly by being carried alike, and little is left
 * to cross-fade. */
#include "nodes/fluid/fluid.h"

#include "base/vector.h"

/* Gas has crossed the image by then, at the speeds that look like fire or smoke. */
static const double WARM_UP_SECONDS = 1.2, LONGEST_APPROACH_SECONDS = 4;

static int64_t approach_steps(const struct pt_clock *clock)
{
    return (int64_t)ceil(fmin(0.5 * (double)clock->period, LONGEST_APPROACH_SECONDS / clock->dt));
}

int64_t pt_fluid_lead_in(const struct pt_node *node)
{
    const struct pt_clock *clock = &node->graph->clock;
    return approach_steps(clock) + (int64_t)ceil(WARM_UP_SECONDS / clock->dt);
}

/* What is left of a difference that is eased away between two points of the approach. */
static double left_at(double progress, double from, double to)
{
    double t = PT_CLAMP((progress - from) / (to - from), 0, 1);
    return 1 - t * t * (3 - 2 * t);
}

static double share_between(double before, double after, double from, double to)
{
    double left = left_at(before, from, to);
    return left > 0 ? 1 - left_at(after, from, to) / left : 1;
}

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
    const struct pt_clock *clock = &node->graph->clock;
    int64_t length = approach_steps(clock), parting = clock->first_frame - length;
    /* With too short a lead-in, the outputs are blended instead. */
    if (!clock->period || parting < 1)
        return true;
    if (clock->step == parting)
        return pull_state(node, &fluid->twin, &fluid->state, 1, 1, err);
    int64_t taken = clock->step - parting - clock->period;
    if (taken < 1 || taken > length)
        return true;
    double before = (double)(taken - 1) / (double)length, after = (double)taken / (double)length;
    return pt_fluid_advance(node, &fluid->twin, err) &&
           pull_state(node, &fluid->state, &fluid->twin, share_between(before, after, 0, 0.55),
                      share_between(before, after, 0.35, 1), err);
}
