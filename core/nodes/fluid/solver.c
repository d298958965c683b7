/* One step, after Stam, "Stable Fluids" (1999), with the staggered grid, cubic advection and
 * vorticity confinement of Fedkiw, Stam and Jensen, "Visual Simulation of Smoke" (2001). Burning
 * gas swells as in Feldman, O'Brien and Arikan, "Animating Suspended Particle Explosions" (2003).
 */
#include "nodes/fluid/fluid.h"

#include "base/vector.h"

#include <stdio.h>

enum { PUFFS_TO_A_ROW = 128, MOST_SHEETS = 4 };

static struct pt_texture_desc flow_desc(const struct pt_node *node)
{
    /* Enough for the finest octave of eddies to look smooth. */
    const double texels_per_eddy = 14;
    const struct pt_fluid *fluid = node->state;
    double share =
        fmin(1, fmax(texels_per_eddy * fluid->frequency, fluid->grid[1]) / node->size[1]);
    return (struct pt_texture_desc){(int)ceil(node->size[0] * share),
                                    (int)ceil(node->size[1] * share), fluid->layers, PT_RGBA32F,
                                    .shape = PT_TEXTURE_ARRAY};
}

double pt_fluid_state_bytes(const struct pt_node *node)
{
    /* Of a cell: its velocity and pressure, and its part of the scratch textures and the solver. */
    const struct pt_fluid *fluid = node->state;
    const double own_bytes = fluid->barrier.node ? 48 : 16,
                 shared_bytes = fluid->barrier.node ? 68 : 52;
    struct pt_texture_desc flow = flow_desc(node);
    double cells = (double)fluid->grid[0] * fluid->grid[1];
    double layer = 2 * 16 * (pt_node_texels(node) + (double)flow.width * flow.height);
    double state = fluid->layers * layer + own_bytes * cells;
    return (node->graph->clock.period ? 2 : 1) * state + shared_bytes * cells -
           node->type->texel_bytes * pt_node_texels(node);
}

static bool make_state(struct pt_node *node, struct pt_fluid_state *state, struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    struct pt_gpu *gpu = node->graph->gpu;
    struct pt_texture_desc velocity = {fluid->grid[0] + 1, fluid->grid[1] + 1, .format = PT_RG32F};
    struct pt_texture_desc gas = {node->size[0], node->size[1], fluid->layers, PT_RGBA32F,
                                  .shape = PT_TEXTURE_ARRAY};
    struct pt_texture_desc puffs = {PUFFS_TO_A_ROW,
                                    pt_divide_up(pt_fluid_all_puffs(node), PUFFS_TO_A_ROW), 2,
                                    PT_RGBA32F, .shape = PT_TEXTURE_ARRAY};
    struct pt_texture_desc flow = flow_desc(node);
    return pt_pair_create(gpu, node->arena, &flow, &state->flow, err) &&
           pt_pair_create(gpu, node->arena, &velocity, &state->velocity, err) &&
           pt_pair_create(gpu, node->arena, &gas, &state->gas, err) &&
           pt_pair_create(gpu, node->arena, &puffs, &state->puffs, err) &&
           (!fluid->solver ||
            pt_pressure_make_state(fluid->solver, node->arena, &state->pressure, err));
}

/* A few SHEETS at once, since they share much of their work. */
static bool draw_layers(struct pt_node *node, const struct pt_fluid_state *state,
                        struct pt_pass pass, struct pt_error *err)
{
    struct pt_texture *target = pass.targets[0];
    const char *own = pass.defines ? pass.defines : "";
    char defines[32];
    bool ok = true;
    for (pass.defines = defines; ok && pass.layer < target->depth; pass.layer += MOST_SHEETS) {
        const int sheets = PT_MIN(target->depth - pass.layer, MOST_SHEETS);
        for (int i = 0; i < MOST_SHEETS; i++)
            pass.targets[i] = i < sheets ? target : NULL;
        snprintf(defines, sizeof defines, "SHEETS=%d %s", sheets, own);
        ok = pt_fluid_run(node, state, pass, err);
    }
    return ok;
}

static bool draw(struct pt_node *node, const struct pt_fluid_state *state, const char *shader,
                 struct pt_texture *target, struct pt_error *err)
{
    return draw_layers(node, state, (struct pt_pass){shader, .targets = {target}}, err);
}

static bool move_gas(struct pt_node *node, struct pt_fluid_state *state, struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    struct pt_pass gas = {
        .shader = "fluid/gas.frag",
        .defines = fluid->embers.node || fluid->barrier.node ? "IMAGES" : NULL,
        .targets = {state->gas.back},
    };
    return draw_layers(node, state, gas, err) && pt_swap(&state->gas);
}

static bool update(struct pt_node *node, const struct pt_fluid_state *state, const char *shader,
                   struct pt_pair *pair, struct pt_error *err)
{
    return draw(node, state, shader, pair->back, err) && pt_swap(pair);
}

static bool move_puffs(struct pt_node *node, struct pt_fluid_state *state, struct pt_error *err)
{
    const struct pt_pass body = {"fluid/puffs.frag", .targets = {state->puffs.back}};
    const struct pt_pass load = {"fluid/puffs.frag", "LOAD", .targets = {state->puffs.back},
                                 .layer = 1};
    return pt_fluid_run(node, state, body, err) && pt_fluid_run(node, state, load, err) &&
           pt_swap(&state->puffs);
}

/* The grain is added only where something can use it. */
static bool find_flow(struct pt_node *node, struct pt_fluid_state *state, struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    struct pt_pass grain = {"fluid/grain.frag", .targets = {state->flow.back},
                            .blend = PT_BLEND_ADD};
    if (!fluid->embers.node)
        grain.area = pt_fluid_emitter_area(node, state->flow.back);
    return draw(node, state, "fluid/flow.frag", state->flow.back, err) &&
           (!(fluid->embers.node || grain.area.width) || draw_layers(node, state, grain, err)) &&
           pt_swap(&state->flow);
}

static bool build_walls(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    fluid->barrier_stamp = fluid->barrier.stamp;
    return draw(node, &fluid->state, "fluid/walls.frag", fluid->faces, err) &&
           (!fluid->solver || pt_pressure_update(fluid->solver, err));
}

bool pt_fluid_start(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    struct pt_gpu *gpu = node->graph->gpu;
    const int *grid = fluid->grid;
    struct pt_texture_desc faces = {grid[0] + 1, grid[1] + 1, .format = PT_RG32F};
    struct pt_texture_desc cells = {grid[0], grid[1], .format = PT_RGBA32F};
    return (fluid->faces = pt_texture_create(gpu, node->arena, &faces, err)) &&
           (fluid->cells = pt_texture_create(gpu, node->arena, &cells, err)) &&
           (fluid->forces = pt_texture_create(gpu, node->arena, &cells, err)) &&

           (fluid->barrier.node
                ? (fluid->solver = pt_pressure_create(node->arena, fluid->faces, err)) != NULL
                : (fluid->open_air = pt_open_air_create(node->arena, fluid->faces, err)) != NULL) &&
           make_state(node, &fluid->state, err) && build_walls(node, err) &&
           find_flow(node, &fluid->state, err) &&
           (!node->graph->clock.period || make_state(node, &fluid->twin, err));
}

/* The gas moves first, so that the flow left at the end is what will carry it next: that makes it
 * the forward motion vector. */
bool pt_fluid_advance(struct pt_node *node, struct pt_fluid_state *state, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    struct pt_projection projection = {&state->velocity, &state->pressure, fluid->cells};
    return (fluid->barrier_stamp == fluid->barrier.stamp || build_walls(node, err)) &&
           move_gas(node, state, err) && draw(node, state, "fluid/cells.frag", fluid->cells, err) &&
           (fluid->billows == 0 || move_puffs(node, state, err)) &&
           draw(node, state, "fluid/forces.frag", fluid->forces, err) &&
           update(node, state, "fluid/velocity.frag", &state->velocity, err) &&
           (fluid->solver ? pt_pressure_project(fluid->solver, &projection, err)
                          : pt_open_air_project(fluid->open_air, &projection, err)) &&
           find_flow(node, state, err);
}
