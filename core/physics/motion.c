#include "physics/motion.h"

void pt_rotation(const float degrees[3], float matrix[9])
{
    for (int column = 0; column < 3; column++) {
        double v[3] = {column == 0, column == 1, column == 2};
        for (int axis = 0; axis < 3; axis++) {
            double angle = degrees[axis] * PT_PI / 180, a = v[(axis + 1) % 3],
                   b = v[(axis + 2) % 3];
            v[(axis + 1) % 3] = cos(angle) * a - sin(angle) * b;
            v[(axis + 2) % 3] = sin(angle) * a + cos(angle) * b;
        }
        /* Right angles come out exact. */
        for (int row = 0; row < 3; row++)
            matrix[3 * column + row] = fabs(v[row]) < 1e-12 ? 0 : (float)v[row];
    }
}

double pt_angle_at(const struct pt_node *node, double rate, double share)
{
    double seconds = ((double)pt_node_phase(node) - 1 + share) * node->graph->clock.dt;
    double turns = pt_node_loop_rate(node, rate) * seconds;
    return 2 * PT_PI * (turns - floor(turns));
}

bool pt_substep_done(const struct pt_node *node, int done, int substeps, int points,
                     struct pt_error *err)
{
    enum { MOVES_BETWEEN_REPORTS = 1 << 22, COST_OF_A_PASS = 1 << 10 };
    const struct pt_graph *graph = node->graph;
    return done == substeps ||
           done % pt_divide_up(MOVES_BETWEEN_REPORTS, points + COST_OF_A_PASS) != 0 ||
           (pt_gpu_pace(graph->gpu, err) &&
            pt_progress(graph->monitor, "taking substeps", (double)done / substeps, err));
}

bool pt_burst_is_on(const struct pt_clock *clock, float start, float duration)
{
    int64_t step = clock->step;
    if (clock->period)
        step = ((step - clock->first_frame) % clock->period + clock->period) % clock->period + 1;
    int64_t since = step - 1 - llround(start / clock->dt);
    if (duration == 0)
        return since >= 0;
    if (clock->period)
        since = (since % clock->period + clock->period) % clock->period;
    return since >= 0 && since < PT_MAX(llround(duration / clock->dt), 1);
}
