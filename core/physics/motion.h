/* Small pieces that the simulations share. */
#ifndef PT_PHYSICS_MOTION_H
#define PT_PHYSICS_MOTION_H

#include "base/vector.h"
#include "graph/node.h"

/* The bound on every position, length, speed and acceleration in a preset. */
#define PT_FAR 1e6

enum { PT_MAX_SUBSTEPS = 10000 };

#define PT_ROTATION_HELP "turns it about X, then Y, then Z"

/* A GLSL mat3, column by column. */
void pt_rotation(const float degrees[3], float matrix[9]);

/* The angle in radians, within one turn, of what turns `rate` times a second, or in a loop the
 * nearest whole number of times. `share` of the present step has passed. */
double pt_angle_at(const struct pt_node *node, double rate, double share);

/* Whether the present step meets that stretch of seconds, so that no burst is too short. A duration
 * of 0 never ends. In a loop it counts from frame 0 of each round. */
bool pt_burst_is_on(const struct pt_clock *clock, float start, float duration);

/* Reports progress within a step, if it is a long one. Each substep moves `points` of them. */
bool pt_substep_done(const struct pt_node *node, int done, int substeps, int points,
                     struct pt_error *err);

#endif
