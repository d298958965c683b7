#include "nodes/water/course.h"

void pt_course_position(const struct pt_node *node, const struct pt_list *course, double period,
                        double position[2])
{
    const float *points = course->items;
    double rounds =
        (double)pt_node_phase(node) * node->graph->clock.dt * pt_node_loop_rate(node, 1 / period);
    double place = (rounds - floor(rounds)) * course->count, t = place - floor(place);
    for (int axis = 0; axis < 2; axis++) {
        double p[4];
        for (int i = 0; i < 4; i++)
            p[i] = points[((int)place + course->count + i - 1) % course->count * 2 + axis];
        double cubic = 3 * (p[1] - p[2]) + p[3] - p[0],
               square = 2 * p[0] - 5 * p[1] + 4 * p[2] - p[3];
        position[axis] = p[1] + t / 2 * (p[2] - p[0] + t * (square + t * cubic));
    }
}
