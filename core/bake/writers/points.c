#include "formats/ply/points.h"
#include "bake/output.h"
#include "graph/particles.h"

/* The members of struct pt_particle. */
static const char *const properties[] = {
    "x", "y", "z", "age", "vx", "vy", "vz", "lifetime", "radius", "share", "random", "mass", NULL};

_Static_assert(sizeof(struct pt_particle) == (PT_COUNT(properties) - 1) * sizeof(float),
               "each member has a name");

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_particle *living;
    size_t count;
    struct pt_staged *file;
    bool ok = pt_particles_read(&scratch, value->particles, &living, &count, err) &&
              (file = pt_output_open(output, output->path, frame, 0, err)) &&
              pt_stage_close(
                  file, pt_ply_write_points(file->stream, properties, living, count, err), err);
    pt_arena_clear(&scratch);
    return ok;
}

const struct pt_writer pt_points_writer = {
    .name = "points",
    .summary = "the living particles as a binary PLY file for each frame",
    .description = "Each point has the floats x, y, z, age, vx, vy, vz, lifetime (0 if endless), "
                   "radius, share (of its life that has gone), random (its own for life) and mass.",
    .takes = PT_VALUE_PARTICLES,
    .extensions = PT_CHOICES(".ply"),
    .write = write_frame,
};
