/* The way that something takes through the water. */
#ifndef PT_NODES_WATER_COURSE_H
#define PT_NODES_WATER_COURSE_H

#include "graph/node.h"

/* For a struct with the members `struct pt_list course` and `float period`. */
#define PT_COURSE_PARAMS(owner, default_course)                                                   \
    PT_LIST(owner, course, .def = (default_course), .min = 1, .max = 1024,                        \
            .item = PT_ITEM(float[2], .type = PT_PARAM_FLOATS, .min = -1000, .max = 1000),        \
            .unit = "in images, from the top left", .help = "points on a smooth, closed course"), \
        PT_FLOAT(owner, period, .def = "12", .min = 0.01, .max = 1e6, .unit = "seconds",          \
                 .help = "the time for one round of the course; a loop has whole rounds")

/* Where it is at the node's present step, on a Catmull-Rom spline through the points. */
void pt_course_position(const struct pt_node *node, const struct pt_list *course, double period,
                        double position[2]);

#endif
