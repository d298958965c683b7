/* Small pieces that particles, cloth and their colliders share. */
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

/* Reports progress within a step, if it is a long one. Each substep moves `points` of them. */
bool pt_substep_done(const struct pt_node *node, int done, int substeps, int points,
                     struct pt_error *err);

#endif
