/* One step, after Fedkiw, Stam and Jensen, "Visual Simulation of Smoke" (2001), with the advection
 * of Selle and others, "An Unconditionally Stable MacCormack Method" (2008). Burning gas swells as
 * in Feldman, O'Brien and Arikan, "Animating Suspended Particle Explosions" (2003). */
#include "nodes/pyro/pyro.h"

#include "graph/parts.h"
#include "physics/twin.h"

enum { EDDIES_SIDE = 48, ROW_STRIDE = 2, TALLY_BANDS = 16 };

static double bytes_of(const struct pt_pyro_grid *grid)
{
    const struct pt_texture_desc desc = pt_pyro_grid_desc(grid);
    return 16.0 * desc.width * desc.height;
}

double pt_pyro_solver_bytes(const struct pt_node *node)
{
    const struct pt_pyro *pyro = node->state;
    const int states = node->graph->clock.period ? 2 : 1;
    double bytes = (states * (4 + (pyro->colliders.count > 0)) + 3) * bytes_of(pyro->grids) +
                   (pyro->gases - 1) * (states + 3) * bytes_of(pyro->grids + 1);
    for (int i = 1; i < pyro->level_count; i++)
        bytes += 2 * bytes_of(&pyro->levels[i]);
    return bytes;
}

static int gases_run(const struct pt_pyro *pyro)
{
    return pyro->rehearsing ? 1 : pyro->gases;
}

static bool make(struct pt_node *node, struct pt_arena *arena, const struct pt_pyro_grid *grid,
                 struct pt_texture **texture, struct pt_error *err)
{
    const struct pt_texture_desc desc = pt_pyro_grid_desc(grid);
    return (*texture = pt_texture_create(node->graph->gpu, arena, &desc, err)) != NULL;
}

static bool make_state(struct pt_node *node, struct pt_arena *arena, struct pt_pyro_state *state,
                       struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    const struct pt_texture_desc slabs = {.width = pt_divide_up(pyro->resolution[1], PT_PYRO_SLAB),
                                          .format = PT_RGBA32F};
    *state =
        (struct pt_pyro_state){.region = pt_texture_create(node->graph->gpu, arena, &slabs, err)};
    const struct pt_texture_desc corrections = {.width = 2, .format = PT_R32F};
    bool ok =
        state->region &&
        (state->corrections = pt_texture_create(node->graph->gpu, arena, &corrections, err)) &&
        make(node, arena, pyro->grids, &state->faces, err) &&
        make(node, arena, pyro->grids, &state->velocity, err) &&
        make(node, arena, pyro->grids, &state->pressure, err) &&
        (!pyro->colliders.count || make(node, arena, pyro->grids, &state->solids, err));
    for (int i = 0; ok && i < gases_run(pyro); i++)
        ok = make(node, arena, &pyro->grids[i], &state->gas[i], err);
    return ok;
}

bool pt_pyro_begin(struct pt_node *node, struct pt_arena *arena, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_gpu *gpu = node->graph->gpu;
    const struct pt_texture_desc eddies = {.width = EDDIES_SIDE,
                                           .height = EDDIES_SIDE,
                                           .depth = EDDIES_SIDE,
                                           .format = PT_RGBA8,
                                           .shape = PT_TEXTURE_3D};
    const struct pt_texture_desc rows = {.width = pt_divide_up(pyro->resolution[2], ROW_STRIDE),
                                         .height = pt_divide_up(pyro->resolution[1], ROW_STRIDE),
                                         .format = PT_RG32F};
    const struct pt_texture_desc tallies = {
        .width = pyro->resolution[1] * pyro->upres, .height = TALLY_BANDS, .format = PT_RGBA32F};
    bool ok = make_state(node, arena, &pyro->state, err) &&
              (pyro->tallies = pt_texture_create(gpu, arena, &tallies, err)) &&
              (!node->graph->clock.period || make_state(node, arena, &pyro->twin, err)) &&
              (pyro->rows = pt_texture_create(gpu, arena, &rows, err)) &&
              (pyro->eddies = pt_texture_create(gpu, arena, &eddies, err));
    for (int i = 0; ok && i < 3 * gases_run(pyro); i++)
        ok = make(node, arena, &pyro->grids[i / 3], &pyro->spare[i / 3][i % 3], err);
    for (int i = 1; ok && i < pyro->level_count; i++)
        ok = make(node, arena, &pyro->levels[i], &pyro->coarser[i].front, err) &&
             make(node, arena, &pyro->levels[i], &pyro->coarser[i].back, err);
    for (int layer = 0; ok && layer < EDDIES_SIDE; layer++)
        ok = pt_node_run(node,
                         &(struct pt_pass){.shader = "pyro/eddies.frag",
                                           .bindings = PT_BINDINGS(PT_SET("layer", layer),
                                                                   PT_SET("side", EDDIES_SIDE)),
                                           .targets = {pyro->eddies},
                                           .layer = layer},
                         err);
    return ok;
}

static bool grow_region(struct pt_node *node, struct pt_pyro_state *state, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    struct pt_binding bindings[PT_PYRO_BINDINGS];
    pt_pyro_bind(node, state,
                 PT_BINDINGS(PT_TEXTURE("gas", state->gas[PT_COARSE], PT_NEAREST),
                             PT_TEXTURE("rows", pyro->rows, PT_NEAREST),
                             PT_SET("padding", PT_PYRO_PADDING)),
                 bindings);
    return pt_node_run(node,
                       &(struct pt_pass){.shader = "pyro/rows.frag",
                                         .bindings = bindings,
                                         .targets = {pyro->rows}},
                       err) &&
           pt_pyro_emit(node, state, PT_EMIT_ROOM, pyro->rows, err) &&
           pt_node_run(node,
                       &(struct pt_pass){.shader = "pyro/region.frag",
                                         .bindings = bindings,
                                         .targets = {state->region},
                                         .blend = PT_BLEND_MAX},
                       err);
}

static bool tally_smoke(struct pt_node *node, struct pt_pyro_state *state, int which,
                        struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    const struct pt_pyro_grid *grid = &pyro->grids[which];
    struct pt_pass passes[] = {
        {.targets = {pyro->tallies}, .area = {.width = grid->cells[1], .height = TALLY_BANDS}},
        {.targets = {state->corrections},
         .area = {.x = which, .width = 1, .height = 1},
         .defines = "TOTAL"}};
    bool ok = true;
    for (int i = 0; ok && i < 2; i++) {
        struct pt_binding bindings[PT_PYRO_BINDINGS];
        pt_pyro_bind(node, state,
                     PT_BINDINGS(PT_TEXTURE("tallies", i ? pyro->tallies : pyro->spare[which][1],
                                            PT_NEAREST),
                                 PT_PYRO_GRID("grid", *grid), PT_SET("scale", grid->scale),
                                 PT_SET("bands", TALLY_BANDS), PT_SET("which", which),
                                 PT_TEXTURE("corrections", state->corrections, PT_NEAREST)),
                     bindings);
        passes[i].shader = "pyro/tally.frag";
        passes[i].bindings = bindings;
        ok = pt_node_run(node, &passes[i], err);
    }
    return ok;
}

static bool move_gas(struct pt_node *node, struct pt_pyro_state *state, int which,
                     struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_texture **spare = pyro->spare[which];
    const struct pt_binding *bindings = PT_BINDINGS(
        PT_TEXTURE("gas", state->gas[which], PT_LINEAR),
        PT_TEXTURE("gas_texels", state->gas[which], PT_NEAREST),
        PT_TEXTURE("carried", spare[0], PT_LINEAR),
        PT_TEXTURE("carried_texels", spare[0], PT_NEAREST),
        PT_TEXTURE("ways", spare[1], PT_NEAREST),
        PT_TEXTURE("corrections", state->corrections, PT_NEAREST), PT_SET("which", which));
    return pt_pyro_run(node, state, &pyro->grids[which],
                       (struct pt_pass){.shader = "pyro/carry.frag",
                                        .defines = which == PT_FINE ? "FINE" : NULL,
                                        .bindings = bindings,
                                        .targets = {spare[0], spare[1]}},
                       err) &&
           pt_pyro_run(node, state, &pyro->grids[which],
                       (struct pt_pass){
                           .shader = "pyro/gas.frag", .bindings = bindings, .targets = {spare[2]}},
                       err) &&
           pt_pyro_exchange(&state->gas[which], &spare[2]) &&
           tally_smoke(node, state, which, err) &&
           pt_pyro_emit(node, state, which == PT_FINE ? PT_EMIT_FINE : PT_EMIT_COARSE,
                        state->gas[which], err);
}

static bool place_solids(struct pt_node *node, struct pt_pyro_state *state, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    struct pt_binding bindings[PT_PYRO_BINDINGS];
    struct pt_pass pass = {.shader = "pyro/solids.frag", .targets = {pyro->spare[PT_COARSE][0]}};
    pt_pyro_cover(node, state, &pyro->grids[PT_COARSE], &pass, bindings);
    return pt_colliders_run(node, &pyro->colliders, (float[3]){0}, &pass, err) &&
           pt_pyro_exchange(&state->solids, &pyro->spare[PT_COARSE][0]);
}

static bool move_air(struct pt_node *node, struct pt_pyro_state *state, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    const struct pt_pyro_grid *grid = &pyro->grids[PT_COARSE];
    struct pt_texture **spare = pyro->spare[PT_COARSE];
    const char *defines = state->solids ? "SOLIDS" : NULL;
    return (!state->solids || place_solids(node, state, err)) &&
           pt_pyro_run(
               node, state, grid,
               (struct pt_pass){.shader = "pyro/curl.frag", .targets = {spare[0], spare[1]}},
               err) &&
           pt_pyro_run(node, state, grid,
                       (struct pt_pass){.shader = "pyro/forces.frag",
                                        .targets = {spare[2]},
                                        .bindings = PT_BINDINGS(
                                            PT_TEXTURE("carried", spare[0], PT_LINEAR),
                                            PT_TEXTURE("carried_texels", spare[0], PT_NEAREST),
                                            PT_TEXTURE("curl", spare[1], PT_NEAREST),
                                            PT_TEXTURE("gas", state->gas[PT_COARSE], PT_NEAREST))},
                       err) &&
           pt_pyro_emit(node, state, PT_EMIT_FLOW, spare[2], err) &&
           pt_pyro_run(
               node, state, grid,
               (struct pt_pass){.shader = "pyro/faces.frag",
                                .defines = defines,
                                .bindings = PT_BINDINGS(PT_TEXTURE("change", spare[2], PT_NEAREST)),
                                .targets = {spare[1]}},
               err) &&
           pt_pyro_exchange(&state->faces, &spare[1]) &&
           pt_pyro_run(node, state, grid,
                       (struct pt_pass){.shader = "pyro/divergence.frag",
                                        .defines = defines,
                                        .targets = {spare[0]}},
                       err) &&
           pt_pyro_exchange(&state->pressure, &spare[0]) && pt_pyro_solve(node, state, err) &&
           pt_pyro_run(node, state, grid,
                       (struct pt_pass){.shader = "pyro/project.frag", .targets = {spare[1]}},
                       err) &&
           pt_pyro_exchange(&state->faces, &spare[1]) &&
           pt_pyro_run(
               node, state, grid,
               (struct pt_pass){.shader = "pyro/middles.frag", .targets = {state->velocity}}, err);
}

static bool advance(struct pt_node *node, struct pt_pyro_state *state, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    bool ok = true;
    for (int i = 0; ok && i < pyro->substeps; i++) {
        ok = grow_region(node, state, err);
        for (int which = 0; ok && which < gases_run(pyro); which++)
            ok = move_gas(node, state, which, err);
        ok = ok && move_air(node, state, err) && pt_part_done(node, i + 1, pyro->substeps, err);
    }
    return ok;
}

/* Scratch textures are exchanged with the state's, and must be zero outside the region of whichever
 * state takes them. */
static bool clear_scratch(struct pt_pyro *pyro, struct pt_error *err)
{
    bool ok = true;
    for (int i = 0; ok && i < 3 * gases_run(pyro); i++)
        ok = pt_texture_write(pyro->spare[i / 3][i % 3], NULL, err);
    for (int i = 1; ok && i < pyro->level_count; i++)
        ok = pt_texture_write(pyro->coarser[i].front, NULL, err) &&
             pt_texture_write(pyro->coarser[i].back, NULL, err);
    return ok;
}

static bool pull(struct pt_node *node, struct pt_pyro_state *state, int which,
                 struct pt_texture **texture, const struct pt_texture *toward, double share,
                 struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    return share == 0 || !toward ||
           (pt_pyro_run(
                node, state, &pyro->grids[which],
                (struct pt_pass){.shader = "pyro/pull.frag",
                                 .targets = {pyro->spare[which][0]},
                                 .bindings = PT_BINDINGS(PT_TEXTURE("from", *texture, PT_NEAREST),
                                                         PT_TEXTURE("toward", toward, PT_NEAREST),
                                                         PT_SET("share", share))},
                err) &&
            pt_pyro_exchange(texture, &pyro->spare[which][0]));
}

static bool pull_state(struct pt_node *node, struct pt_pyro_state *state,
                       const struct pt_pyro_state *toward, double flow_share, double gas_share,
                       struct pt_error *err)
{
    const struct pt_pass join = {.shader = "gpu/copy.frag",
                                 .bindings =
                                     PT_BINDINGS(PT_TEXTURE("image", toward->region, PT_NEAREST)),
                                 .targets = {state->region},
                                 .blend = PT_BLEND_MAX};
    const struct pt_pass adopt = {
        .shader = "gpu/copy.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("image", toward->corrections, PT_NEAREST)),
        .targets = {state->corrections}};
    return pt_pass_run(node->graph->gpu, &join, err) &&
           (gas_share < 1 || pt_pass_run(node->graph->gpu, &adopt, err)) &&
           pull(node, state, PT_COARSE, &state->faces, toward->faces, flow_share, err) &&
           pull(node, state, PT_COARSE, &state->velocity, toward->velocity, flow_share, err) &&
           pull(node, state, PT_COARSE, &state->pressure, toward->pressure, flow_share, err) &&
           pull(node, state, PT_COARSE, &state->solids, toward->solids, flow_share == 1, err) &&
           pull(node, state, PT_COARSE, &state->gas[PT_COARSE], toward->gas[PT_COARSE], gas_share,
                err) &&
           pull(node, state, PT_FINE, &state->gas[PT_FINE], toward->gas[PT_FINE], gas_share, err);
}

bool pt_pyro_step(struct pt_node *node, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    const struct pt_twin_turn turn = pt_twin_turn(&node->graph->clock);
    return advance(node, &pyro->state, err) &&
           (!turn.parts || pull_state(node, &pyro->twin, &pyro->state, 1, 1, err)) &&
           (!turn.runs ||
            (clear_scratch(pyro, err) && advance(node, &pyro->twin, err) &&
             pull_state(node, &pyro->state, &pyro->twin, turn.flow_share, turn.gas_share, err)));
}
