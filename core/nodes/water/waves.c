/* Each wave on the grid is multiplied by a 2 x 2 matrix in a step. L is -λ times its height, with λ
 * from near 0 for the longest wave to 8 for a checkerboard. */
#include "nodes/water/surface.h"

#include <stdio.h>

struct pt_wave_step pt_waves_step(const struct pt_waves *waves)
{
    float kept = 1 - waves->damping, gain = waves->force_gain;
    if (waves->integrator == PT_VERLET)
        return (struct pt_wave_step){
            {-waves->damping, kept, kept * waves->wave_speed * waves->wave_speed}, {1, 1, 0}};
    return (struct pt_wave_step){{-gain * waves->restoring, 1, gain * waves->stiffness},
                                 {kept, waves->velocity_gain, waves->smoothing}};
}

bool pt_waves_check(const struct pt_node *node, const struct pt_waves *waves, struct pt_error *err)
{
    if (waves->integrator == PT_VERLET)
        return (double)waves->wave_speed * waves->wave_speed <= 0.5 ||
               pt_refuse(
                   err, pt_node_place(node, &waves->wave_speed),
                   "\"wave_speed\" %g is unstable; the stable range is 0 to 0.7071, where its "
                   "square is 0.5. For faster waves, raise \"steps_per_frame\"",
                   waves->wave_speed);
    double gain = (double)waves->force_gain * waves->velocity_gain;
    double limit = 2 * (2 - (double)waves->damping - 8 * waves->smoothing);
    double load = gain * (8 * waves->stiffness + waves->restoring);
    if (load < limit)
        return true;
    const float *suspects[] = {&waves->stiffness, &waves->force_gain, &waves->velocity_gain,
                               &waves->restoring, &waves->smoothing,  &waves->damping};
    size_t given = 0;
    while (given + 1 < PT_COUNT(suspects) && !pt_node_given(node, suspects[given]))
        given++;
    char range[96] = "";
    if (limit / gain > waves->restoring)
        snprintf(range, sizeof range,
                 "; with the others as they are, that is a stiffness from 0 to %.4g",
                 (limit / gain - waves->restoring) / 8);
    return pt_refuse(err, pt_node_place(node, suspects[given]),
                     "these constants are unstable: force_gain * velocity_gain * (8 * stiffness + "
                     "restoring) is %.4g, and the stable range is below %.4g%s",
                     load, limit, range);
}

/* The share of a wave that is left after a step: the matrix's spectral radius. */
static double persistence(const struct pt_waves *waves, double lambda)
{
    struct pt_wave_step step = pt_waves_step(waves);
    double height_kept = step.to_height[0] - lambda * step.to_height[2];
    double pull = step.to_velocity[0] - lambda * step.to_velocity[2];
    double trace = height_kept + step.to_height[1] * pull + step.to_velocity[1];
    double determinant = height_kept * step.to_velocity[1];
    double discriminant = trace * trace - 4 * determinant;
    return discriminant < 0 ? sqrt(determinant) : (fabs(trace) + sqrt(discriminant)) / 2;
}

int64_t pt_waves_lifetime(const struct pt_waves *waves, const int size[2])
{
    const double unseen = 3e-4, longest_counted = 1e9;
    double longest = 2 - 2 * cos(PT_PI / PT_MAX(size[0], size[1]));
    double left = fmax(persistence(waves, longest), persistence(waves, 8));
    double steps = log(unseen) / log(fmax(left, unseen));
    return left < 1 && steps < longest_counted ? (int64_t)ceil(steps) : PT_NEVER;
}
