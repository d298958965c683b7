/* What the files of the pyro node share. Within them, lengths are in cells of the velocity's grid,
 * from its low corner.
 *
 * A grid is a 2D texture with a tile for each level layer, so that one draw covers it. Around the
 * grid lies a border of one cell. Passes cover only the region: a rectangle for each few layers,
 * which grows ahead of the gas. All that lies outside it is zero, which stands for open air that
 * moves with the wind. */
#ifndef PT_NODES_PYRO_PYRO_H
#define PT_NODES_PYRO_PYRO_H

#include "physics/colliders.h"
#include "render/context.h"

enum { PT_PYRO_MAX_EMITTERS = 16, PT_PYRO_LEVELS = 10, PT_PYRO_SLAB = 4, PT_PYRO_PADDING = 8 };

enum pt_pyro_port {
    PT_PYRO_COLOR,
    PT_PYRO_EMISSION,
    PT_PYRO_MAP_A,
    PT_PYRO_MAP_B,
    PT_PYRO_NORMAL,
    PT_PYRO_DEPTH,
    PT_PYRO_MOTION,
    PT_PYRO_VOLUME,
    PT_PYRO_OVERLAY
};

struct pt_pyro_grid {
    int cells[3], columns;
    float scale; /* the side of a cell */
};

struct pt_pyro_emitter {
    bool on;
    int shape;
    struct pt_input mesh, particles;
    float position[3], radius[3], rotation[3];
    float fuel, temperature, smoke, velocity[3], expansion, patchiness, start, duration;
    struct pt_mesh_field field;
};

/* The flow is driven by a gas on its own grid. A finer one is only carried along, so `upres` does
 * not change the motion. */
enum { PT_COARSE, PT_FINE };

/* All that one step hands on to the next. */
struct pt_pyro_state {
    struct pt_texture *region;
    struct pt_texture *faces;    /* the velocity through each cell's low faces, less the wind */
    struct pt_texture *velocity; /* the same in its middle */
    struct pt_texture *pressure;
    struct pt_texture *solids;      /* with colliders: their velocity, and the depth in them */
    struct pt_texture *gas[2];      /* smoke, temperature, flame and fuel */
    struct pt_texture *corrections; /* for each gas, the share of its smoke that advection lost */
};

/* The lighting's grids, and what they were made for. */
struct pt_pyro_light {
    struct pt_pyro_grid grid;
    struct pt_texture *medium, *light, *ways[2];
    uint64_t stamp;
    struct pt_vec3 toward;
};

struct pt_pyro {
    struct pt_list emitters, colliders;
    int resolution[3], upres, substeps, cycles;
    float height, position[3];
    bool ground, walls, ceiling;
    float buoyancy, smoke_weight, wind[3], updraft, drag, vorticity, turbulence, frequency,
        eddy_aspect, wisps, max_speed;
    float burn_rate, heat, soot, expansion, cooling, smoke_fade, margin;
    struct pt_camera camera;
    float kelvin[2], intensity, glow, crust, fire_light;
    struct pt_ramp colors;
    bool hdr;
    float smoke, smoke_color[4], light_direction[3], light_color[4], ambient;
    int green;

    struct pt_pyro_grid grids[2], levels[PT_PYRO_LEVELS]; /* of the gases, and of the pressure */
    int gases, level_count;
    bool rehearsing;
    struct pt_pyro_state state, twin;
    struct pt_texture *spare[2][3]; /* scratch, for each grid */
    struct pt_pair coarser[PT_PYRO_LEVELS];
    struct pt_texture *rows, *tallies, *eddies;

    struct pt_box subject; /* for the camera */
    float span;            /* likewise, if it is known better than a box can tell */
    struct pt_pyro_light light;
    uint64_t six_way_stamp;
    struct pt_volume volume;
    struct pt_gas gas;
    struct pt_overlay overlay;
};

/* grid.c */

struct pt_pyro_grid pt_pyro_grid_of(const int cells[3], float scale);

/* Of its texture. */
struct pt_texture_desc pt_pyro_grid_desc(const struct pt_pyro_grid *grid);

/* In the world. */
struct pt_box pt_pyro_box(const struct pt_pyro *pyro);
float pt_pyro_cell_size(const struct pt_pyro *pyro);

/* The bindings that every shader may use; `list` has room for PT_PYRO_BINDINGS. The pass's own go
 * first. */
enum { PT_PYRO_BINDINGS = 48 };
void pt_pyro_bind(const struct pt_node *node, const struct pt_pyro_state *state,
                  const struct pt_binding *own, struct pt_binding *list);

/* Makes it a pass over the state's region of a grid, and the border of that. Its bindings are put
 * in `list`. */
void pt_pyro_cover(const struct pt_node *node, const struct pt_pyro_state *state,
                   const struct pt_pyro_grid *grid, struct pt_pass *pass, struct pt_binding *list);

/* Runs such a pass. */
bool pt_pyro_run(struct pt_node *node, const struct pt_pyro_state *state,
                 const struct pt_pyro_grid *grid, struct pt_pass pass, struct pt_error *err);

// clang-format off
#define PT_PYRO_GRID(key, grid) PT_SET(key, (grid).cells[0], (grid).cells[1], (grid).cells[2], (grid).columns)
// clang-format on

static inline bool pt_pyro_exchange(struct pt_texture **a, struct pt_texture **b)
{
    struct pt_texture *was = *a;
    *a = *b;
    *b = was;
    return true;
}

/* solver.c */

double pt_pyro_solver_bytes(const struct pt_node *node);

/* Makes all that the steps need. */
bool pt_pyro_begin(struct pt_node *node, struct pt_arena *arena, struct pt_error *err);
bool pt_pyro_step(struct pt_node *node, struct pt_error *err);

/* pressure.c */

/* From the state's pressure, which has the divergence beside it. */
bool pt_pyro_solve(struct pt_node *node, struct pt_pyro_state *state, struct pt_error *err);

/* emitters.c */

extern const struct pt_param pt_pyro_emitter_item;

bool pt_pyro_emitters_prepare(struct pt_node *node, struct pt_error *err);

enum pt_pyro_emission { PT_EMIT_ROOM, PT_EMIT_COARSE, PT_EMIT_FINE, PT_EMIT_FLOW };

/* Adds each running emitter's share to the rows that need room, to a gas, or to the change in
 * velocity. */
bool pt_pyro_emit(struct pt_node *node, const struct pt_pyro_state *state,
                  enum pt_pyro_emission what, struct pt_texture *target, struct pt_error *err);

/* framing.c */

/* Before the state is made. */
bool pt_pyro_frame(struct pt_node *node, struct pt_error *err);
struct pt_view pt_pyro_view(const struct pt_node *node);

/* look.c */

double pt_pyro_look_prepare(struct pt_node *node);
bool pt_pyro_draw(struct pt_node *node, int port, struct pt_error *err);

/* volume.c */

bool pt_pyro_volume_prepare(struct pt_node *node, struct pt_error *err);
bool pt_pyro_volume_produce(struct pt_node *node, struct pt_error *err);

/* As pt_gas's `read`, of any texture on a grid. */
bool pt_pyro_read(const struct pt_pyro *pyro, struct pt_arena *arena,
                  const struct pt_pyro_grid *grid, const struct pt_texture *texture, int first,
                  int layers, struct pt_slab *slab, struct pt_error *err);

#endif
