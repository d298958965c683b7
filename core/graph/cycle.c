#include "graph/cycle.h"

struct pt_cycle pt_cycle_at(const struct pt_node *node, double rate)
{
    const struct pt_clock *clock = &node->graph->clock;
    double length = PT_LONGEST_CYCLE;
    if (clock->period && rate != 0) {
        double seconds = (double)clock->period * clock->dt;
        double cells = fmax(round(fabs(rate) * seconds), 1), cycles = ceil(cells / length);
        length = round(cells / cycles);
        rate = copysign(length * cycles, rate) / seconds;
    }
    return (struct pt_cycle){fmod(rate * (double)pt_node_phase(node) * clock->dt, length), length};
}
