/* Closing the loop of a chaotic flow, which periodic driving alone never brings back. A twin of the
 * state is set aside some steps before frame 0. As many steps before the end it wakes, and so
 * retraces the way to frame 0, while the state is drawn toward it. The velocity is brought over
 * first: the gas then comes to agree mostly by being carried alike, and little is left to
 * cross-fade. */
#ifndef PT_PHYSICS_TWIN_H
#define PT_PHYSICS_TWIN_H

#include "graph/node.h"

/* The steps that must come before frame 0. */
int64_t pt_twin_lead_in(const struct pt_clock *clock);

/* What is to be done after the state has taken the clock's step. */
struct pt_twin_turn {
    bool parts; /* the twin becomes a copy of the state */
    bool runs;  /* the twin takes the step too, and the state goes these shares of the way to it: */
    double flow_share, gas_share;
};

struct pt_twin_turn pt_twin_turn(const struct pt_clock *clock);

#endif
