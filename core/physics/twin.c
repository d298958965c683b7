#include "physics/twin.h"

#include "base/vector.h"

/* Gas has crossed the picture by then, at the speeds that look like fire or smoke. */
static const double WARM_UP_SECONDS = 1.2, LONGEST_APPROACH_SECONDS = 4;

static int64_t approach_steps(const struct pt_clock *clock)
{
    return (int64_t)ceil(fmin(0.5 * (double)clock->period, LONGEST_APPROACH_SECONDS / clock->dt));
}

int64_t pt_twin_lead_in(const struct pt_clock *clock)
{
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

struct pt_twin_turn pt_twin_turn(const struct pt_clock *clock)
{
    const int64_t length = approach_steps(clock), parting = clock->first_frame - length,
                  taken = clock->step - parting - clock->period;
    /* With too short a lead-in, the outputs are blended instead. */
    if (!clock->period || parting < 1)
        return (struct pt_twin_turn){0};
    const double before = (double)(taken - 1) / (double)length,
                 after = (double)taken / (double)length;
    return (struct pt_twin_turn){.parts = clock->step == parting,
                                 .runs = taken >= 1 && taken <= length,
                                 .flow_share = share_between(before, after, 0, 0.55),
                                 .gas_share = share_between(before, after, 0.35, 1)};
}
