/* A field of heights and the wave equation on it. Heights count from rest, and lengths in cells. */
#ifndef PT_NODES_WATER_SURFACE_H
#define PT_NODES_WATER_SURFACE_H

#include "graph/node.h"

enum { PT_SPRING, PT_VERLET };

/* With L the sum of a cell's four neighbours less four times its own height h:
 *   spring  v += force_gain (stiffness L - restoring h)
 *           h = (1 - damping) h + velocity_gain v + smoothing L
 *   verlet  h' = (1 - damping) (h + v + wave_speed² L), and v = h' - h */
struct pt_waves {
    int integrator;
    float damping;
    float stiffness, restoring, force_gain, velocity_gain, smoothing;
    float wave_speed;
};

/* For the table of a node whose state starts with a struct pt_waves. */
#define PT_WAVES_PARAMS                                                                    \
    PT_CHOICE(struct pt_waves, integrator, .def = "\"spring\"",                            \
              .choices = PT_CHOICES("spring", "verlet"), .help = "how a step is taken"),   \
        PT_FLOAT(struct pt_waves, damping, .def = "0.008", .min = 0, .max = 1,             \
                 .help = "the share of the height that is lost in each step"),             \
        PT_FLOAT(struct pt_waves, stiffness, .def = "1", .min = 0, .max = 1000,            \
                 .help = "spring: the pull toward the neighbours' height"),                \
        PT_FLOAT(struct pt_waves, restoring, .def = "0.002", .min = 0, .max = 1000,        \
                 .help = "spring: the pull toward rest"),                                  \
        PT_FLOAT(struct pt_waves, force_gain, .def = "0.4", .min = 0, .max = 1000,         \
                 .help = "spring: the share of the force that is added to the velocity"),  \
        PT_FLOAT(struct pt_waves, velocity_gain, .def = "0.48", .min = 0, .max = 1000,     \
                 .help = "spring: the share of the velocity that is added to the height"), \
        PT_FLOAT(struct pt_waves, smoothing, .def = "0.005", .min = 0, .max = 0.1,         \
                 .help = "spring: a blur in each step, against grain"),                    \
        PT_FLOAT(struct pt_waves, wave_speed, .def = "0.45", .min = 0, .max = 1000,        \
                 .unit = "texels a step",                                                  \
                 .help = "verlet: how fast waves run; stable up to 0.7071")

/* Either integrator, as the weights of h, v and L in the new v, and then of h, that v and L in the
 * new h. */
struct pt_wave_step {
    float to_velocity[3], to_height[3];
};

struct pt_wave_step pt_waves_step(const struct pt_waves *waves);

/* Refuses constants under which some wave would grow, and gives the range in which none does. */
bool pt_waves_check(const struct pt_node *node, const struct pt_waves *waves, struct pt_error *err);

/* The steps in which every wave of a surface of this size dies away, or PT_NEVER. */
int64_t pt_waves_lifetime(const struct pt_waves *waves, const int size[2]);

enum { PT_SURFACE_CELL_BYTES = 16 };

/* Both textures hold four cells of a row in each texel, which halves the cost of a step. */
struct pt_water_surface {
    struct pt_node *node;
    int size[2];
    bool wrap; /* else the edges reflect */
    float barrier_height;
    struct pt_pair height, velocity;
};

/* `initial`, if not NULL, gives the heights, with rest at 0.5. */
bool pt_surface_start(struct pt_water_surface *surface, const struct pt_texture *initial,
                      struct pt_error *err);

/* A dent ringed by ripples that hold just what it displaces, so the level never changes. */
struct pt_splash {
    double x, y, radius, depth;
    bool bare; /* the dent alone, as a hull makes, which also raises long waves */
};

bool pt_surface_splash(struct pt_water_surface *surface, struct pt_splash splash,
                       struct pt_error *err);

/* `barrier` may be NULL. */
bool pt_surface_step(struct pt_water_surface *surface, const struct pt_waves *waves,
                     const struct pt_texture *barrier, struct pt_error *err);

/* Draws the height or the velocity with one cell to a texel, and rest at 0.5. */
bool pt_surface_show(const struct pt_water_surface *surface, const struct pt_pair *field,
                     struct pt_texture *target, struct pt_error *err);

#endif
