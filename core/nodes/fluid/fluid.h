/* What the files of the fluid node share. Lengths are in image heights, with y running down. */
#ifndef PT_NODES_FLUID_FLUID_H
#define PT_NODES_FLUID_FLUID_H

#include "imaging/relief.h"
#include "nodes/fluid/open_air.h"

enum { PT_MAX_EMITTERS = 16, PT_MAX_FLUID_LAYERS = 8 };

enum pt_fluid_port { PT_FLUID_COLOR, PT_FLUID_DENSITY, PT_FLUID_TEMPERATURE, PT_FLUID_MOTION };

struct pt_fluid_emitter {
    bool on;
    float position[2], radius[2], fuel, temperature, smoke, velocity[2], expansion, patchiness;
    float start, duration;
};

/* All that one step hands on to the next. */
struct pt_fluid_state {
    struct pt_pair velocity, pressure; /* see pressure.h; the latter only with a barrier */
    struct pt_pair gas;                /* a layer to a sheet: fuel, temperature, smoke */
    struct pt_pair flow;  /* a layer to a sheet: the way that the next step will carry it */
    struct pt_pair puffs; /* see shaders/fluid/puffs.glsl */
};

struct pt_fluid {
    struct pt_list emitters;
    struct pt_input embers, barrier;
    bool ground;
    int resolution, layers;
    float buoyancy, smoke_weight, wind, updraft, drag, vorticity, turbulence, frequency,
        eddy_aspect, max_speed;
    float burn_rate, heat, soot, expansion, cooling, smoke_fade, diffusion, margin;
    float kelvin[2], intensity;
    struct pt_ramp colors;
    bool hdr;
    float smoke, smoke_color[4], billows, billow_radius, light_direction[3], ambient;

    int grid[2]; /* cells */
    struct pt_fluid_state state;
    struct pt_fluid_state twin;                /* only in a loop: see loop.c */
    struct pt_pressure *solver;                /* with a barrier */
    struct pt_open_air *open_air;              /* without one */
    struct pt_texture *faces, *cells, *forces; /* scratch, but for the first */
    uint64_t barrier_stamp;
    struct pt_texture *puff_image, *smoke_image;
    uint64_t smoke_stamp;
    struct pt_relief relief;
};

/* solver.c */

/* What the simulation will allocate, beyond the one layer of gas that the type counts. */
double pt_fluid_state_bytes(const struct pt_node *node);

bool pt_fluid_start(struct pt_node *node, struct pt_error *err);
bool pt_fluid_advance(struct pt_node *node, struct pt_fluid_state *state, struct pt_error *err);

/* passes.c */

/* pt_node_run, which also offers the shader this state, the scratch textures, and the uniforms of
 * the shaders that are not in the table. The pass's own bindings are not used. */
bool pt_fluid_run(struct pt_node *node, const struct pt_fluid_state *state, struct pt_pass pass,
                  struct pt_error *err);

/* The texels of a texture over the image that any emitter can ever touch; zeros if there are none.
 */
struct pt_rect pt_fluid_emitter_area(const struct pt_node *node, const struct pt_texture *texture);

/* How many puffs there are of the largest size, and of all three. */
int pt_fluid_large_puffs(const struct pt_node *node);
int pt_fluid_all_puffs(const struct pt_node *node);

/* loop.c */

/* To be called after each step of the node's state. */
bool pt_fluid_close_loop(struct pt_node *node, struct pt_error *err);

/* look.c */

/* What the wanted ports will allocate. */
double pt_fluid_port_bytes(const struct pt_node *node);

bool pt_fluid_produce(struct pt_node *node, int port, struct pt_error *err);

#endif
