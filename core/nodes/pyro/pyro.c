#include "nodes/pyro/pyro.h"

#include "base/limits.h"
#include "graph/keys.h"
#include "graph/unstepped.h"
#include "imaging/filter.h"
#include "physics/motion.h"
#include "physics/twin.h"

enum { COARSEST_SIDE = 4, MOST_SUBSTEPS = 256 };

static const struct pt_param params[] = {
    PT_LIST(struct pt_pyro, emitters, .def = "[{}]", .min = 0, .max = PT_PYRO_MAX_EMITTERS,
            .item = &pt_pyro_emitter_item, .help = "sources of fuel, heat and smoke"),
    PT_COLLIDERS(struct pt_pyro),
    PT_INTS(struct pt_pyro, resolution, .def = "64", .min = 8, .max = 1024, .unit = "cells",
            .help = "of the velocity's grid along X, Y and Z; they are cubes"),
    PT_INT(struct pt_pyro, upres, .def = "1", .min = 1, .max = 4,
           .help = "the gas has this many cells to one of the velocity's, on each axis; it does "
                   "not change the motion"),
    PT_FLOAT(struct pt_pyro, height, .def = "2", .min = 1e-3, .max = PT_FAR,
             .help = "of the grid in the world"),
    PT_FLOATS(struct pt_pyro, position, .def = "0", .min = -PT_FAR, .max = PT_FAR,
              .help = "the middle of the grid's floor"),
    PT_BOOL(struct pt_pyro, ground, .def = "false",
            .help = "make the floor solid; what is not solid is open"),
    PT_BOOL(struct pt_pyro, walls, .def = "false", .help = "likewise the four sides"),
    PT_BOOL(struct pt_pyro, ceiling, .def = "false", .help = "likewise the top"),
    PT_FLOAT(struct pt_pyro, buoyancy, .keyed = true, .def = "2", .min = -100, .max = 100,
             .unit = "grid heights a second squared", .help = "the lift at a temperature of 1"),
    PT_FLOAT(struct pt_pyro, smoke_weight, .keyed = true, .def = "0", .min = -100, .max = 100,
             .unit = "grid heights a second squared", .help = "the fall at a density of 1"),
    PT_FLOATS(struct pt_pyro, wind, .keyed = true, .def = "0", .min = -20, .max = 20,
              .unit = "grid heights a second", .help = "along X, Y and Z"),
    PT_FLOAT(struct pt_pyro, updraft, .keyed = true, .def = "0", .min = -20, .max = 20,
             .unit = "grid heights a second",
             .help = "a wind from below; without it, hot gas rolls up into mushrooms"),
    PT_FLOAT(struct pt_pyro, drag, .keyed = true, .def = "1", .min = 0, .max = 100,
             .unit = "a second", .help = "how fast the gas comes to rest in the wind"),
    PT_FLOAT(struct pt_pyro, vorticity, .keyed = true, .def = "0.03", .min = 0, .max = 2,
             .unit = "grid heights",
             .help = "the strength of the confinement that keeps curls spinning"),
    PT_FLOAT(struct pt_pyro, turbulence, .keyed = true, .def = "0.15", .min = 0, .max = 10,
             .unit = "grid heights a second", .help = "the speed of the eddies that stir the gas"),
    PT_FLOAT(struct pt_pyro, frequency, .def = "10", .min = 1, .max = 64,
             .unit = "eddies across the grid's height",
             .help = "more makes smaller billows and tongues"),
    PT_FLOAT(struct pt_pyro, eddy_aspect, .def = "1", .min = 0.25, .max = 8,
             .help = "how much taller than wide the eddies are"),
    PT_FLOAT(struct pt_pyro, wisps, .keyed = true, .def = "1", .min = 0, .max = 10,
             .help = "with upres: the strength of finer eddies, beside the turbulence"),
    PT_FLOAT(struct pt_pyro, max_speed, .def = "1.5", .min = 0.001, .max = 100,
             .unit = "grid heights a second", .help = "the air gets no faster by itself"),
    PT_INT(struct pt_pyro, substeps,
           .absent = "enough for the fastest gas to cross 8 cells in each", .min = 1,
           .max = MOST_SUBSTEPS, .help = "to a step"),
    PT_INT(struct pt_pyro, cycles, .def = "1", .min = 1, .max = 32,
           .help = "of the pressure's multigrid in a substep; each leaves about a quarter of the "
                   "divergence"),
    PT_FLOAT(struct pt_pyro, burn_rate, .keyed = true, .def = "2.2", .min = 0, .max = 1000,
             .unit = "fuel a second", .help = "more makes lower flames"),
    PT_FLOAT(struct pt_pyro, heat, .keyed = true, .def = "2", .min = 0, .max = 100,
             .help = "the rise in temperature from a unit of fuel"),
    PT_FLOAT(struct pt_pyro, soot, .keyed = true, .def = "0.3", .min = 0, .max = 100,
             .help = "the smoke from a unit of fuel"),
    PT_FLOAT(struct pt_pyro, expansion, .keyed = true, .def = "0.5", .min = 0, .max = 100,
             .help = "the share by which gas swells as a unit of fuel burns"),
    PT_FLOAT(struct pt_pyro, cooling, .keyed = true, .def = "3", .min = 0, .max = 1000,
             .unit = "a second", .help = "how fast the temperature falls"),
    PT_FLOAT(struct pt_pyro, smoke_fade, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .unit = "a second", .help = "how fast the smoke thins"),
    PT_FLOAT(struct pt_pyro, margin, .keyed = true, .def = "0.12", .min = 0, .max = 0.5,
             .unit = "of the shortest side",
             .help = "the band along the open sides in which the gas dies away"),
    PT_GROUP(struct pt_pyro, camera, .absent = "one that frames all that the gas reaches",
             .fields = pt_camera_params, .help = "where it is seen from"),
    PT_FLOATS(struct pt_pyro, kelvin, .keyed = true, .def = "[1000, 1950]", .min = 1000,
              .max = 15000, .help = "the black body whose colour temperatures of 0 and 1 have"),
    PT_RAMP(struct pt_pyro, colors, .absent = "a black body's",
            .help = "the glow's colour at temperatures from 0 to 1"),
    PT_FLOAT(struct pt_pyro, intensity, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .help = "how brightly flames and hot smoke glow"),
    PT_FLOAT(struct pt_pyro, glow, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .help = "how brightly hot smoke glows, beside flames"),
    PT_FLOAT(struct pt_pyro, crust, .keyed = true, .def = "0.5", .min = 0, .max = 1,
             .help = "how much cooler thick smoke looks where it stands out, so that its folds "
                     "glow longest"),
    PT_FLOAT(struct pt_pyro, fire_light, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .help = "how strongly that glow lights the smoke around it"),
    PT_BOOL(struct pt_pyro, hdr, .def = "false",
            .help = "let the glow pass 1, for an EXR; else it rolls off toward white, as on film"),
    PT_FLOAT(
        struct pt_pyro, smoke, .keyed = true, .def = "30", .min = 0, .max = 10000,
        .help =
            "how thick the smoke is: its optical depth over the grid's height, at a density of 1"),
    PT_COLOR(struct pt_pyro, smoke_color, .keyed = true, .def = "\"#5a5552\"",
             .help = "its colour in full light"),
    PT_FLOATS(struct pt_pyro, light_direction, .keyed = true, .def = "[-0.7, 0.65, 0.3]",
              .min = -1e6, .max = 1e6,
              .help = "the way to the light on the smoke: right, up and toward the viewer"),
    PT_COLOR(struct pt_pyro, light_color, .keyed = true, .def = "\"#ffffff\"",
             .help = "of that light"),
    PT_FLOAT(struct pt_pyro, ambient, .keyed = true, .def = "0.25", .min = 0, .max = 1,
             .help = "the share of that light which comes from all around"),
    PT_GREEN(struct pt_pyro),
    {0},
};

static const struct pt_port ports[] = {
    [PT_PYRO_COLOR] = {"color", PT_VALUE_IMAGE, "flame and lit smoke, with alpha"},
    [PT_PYRO_EMISSION] = {"emission", PT_VALUE_IMAGE,
                          "the glow alone, with the light that it casts on the smoke, over black"},
    [PT_PYRO_MAP_A] = {"map_a", PT_VALUE_IMAGE,
                       "white smoke lit from the right, the top and the back; and opacity"},
    [PT_PYRO_MAP_B] = {"map_b", PT_VALUE_IMAGE,
                       "lit from the left, the bottom and the front; and emission"},
    [PT_PYRO_NORMAL] = {"normal", PT_VALUE_IMAGE, "of what is seen, as the camera has them"},
    [PT_PYRO_DEPTH] =
        {"depth", PT_VALUE_IMAGE,
         "of what is seen, from 0 to 1 through the sphere around the gas; 1 where there is none"},
    [PT_PYRO_MOTION] = {"motion", PT_VALUE_IMAGE,
                        "the velocity of what is seen, without the camera's own"},
    [PT_PYRO_VOLUME] = {"volume", PT_VALUE_VOLUME, "the smoke's density; a VDB gets more"},
    [PT_PYRO_OVERLAY] = {"overlay", PT_VALUE_OVERLAY,
                         "for a render's overlays, with that render's camera and light"},
    {0},
};

static bool lay_out(struct pt_node *node, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    const int *cells = pyro->resolution, upres = pyro->upres;
    pyro->gases = 1 + (upres > 1);
    pyro->grids[PT_COARSE] = pyro->levels[0] = pt_pyro_grid_of(cells, 1);
    pyro->grids[PT_FINE] = pt_pyro_grid_of(
        (int[]){upres * cells[0], upres * cells[1], upres * cells[2]}, 1.0F / (float)upres);
    for (pyro->level_count = 1; PT_MIN(cells[0], PT_MIN(cells[1], cells[2])) > COARSEST_SIDE;
         pyro->level_count++) {
        const struct pt_pyro_grid *finer = &pyro->levels[pyro->level_count - 1];
        pyro->levels[pyro->level_count] =
            pt_pyro_grid_of((int[]){pt_divide_up(cells[0], 2), pt_divide_up(cells[1], 2),
                                    pt_divide_up(cells[2], 2)},
                            2 * finer->scale);
        cells = finer[1].cells;
    }
    const struct pt_texture_desc largest = pt_pyro_grid_desc(&pyro->grids[PT_FINE]);
    cells = pyro->grids[PT_FINE].cells;
    return PT_MAX(largest.width, largest.height) <= PT_MAX_IMAGE_SIDE ||
           pt_refuse(err, pt_node_place(node, pyro->resolution),
                     "a gas of %d x %d x %d cells is past the limit, which is about 600 on each "
                     "axis; lower \"resolution\" or \"upres\"",
                     cells[0], cells[1], cells[2]);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_pyro *pyro = node->state;
    if (pt_length(pt_vector(pyro->light_direction)) < 1e-6F)
        return pt_refuse(err, pt_node_place(node, pyro->light_direction),
                         "\"light_direction\" is a direction, so it cannot be 0; for an even "
                         "light, set \"ambient\" to 1");
    if (!lay_out(node, err) || !pt_pyro_emitters_prepare(node, err) ||
        !pt_colliders_check(node, &pyro->colliders, err) ||
        !pt_camera_prepare(node, &pyro->camera, err) || !pt_pyro_volume_prepare(node, err))
        return false;
    const struct pt_vec3 wind = {pt_keys_peak(node, &pyro->wind[0]),
                                 pt_keys_peak(node, &pyro->wind[1]),
                                 pt_keys_peak(node, &pyro->wind[2])};
    const double fastest =
        pyro->max_speed + pt_length(wind) + fabsf(pt_keys_peak(node, &pyro->updraft));
    if (!pyro->substeps)
        pyro->substeps =
            (int)fmin(ceil(fastest * pyro->resolution[1] * node->graph->clock.dt / PT_PYRO_PADDING),
                      MOST_SUBSTEPS);
    pt_say(node->graph->monitor, PT_DETAIL, node->place, "\"%s\" takes %d substeps", node->name,
           pyro->substeps);
    node->settle = pt_twin_lead_in(&node->graph->clock);
    node->memory.kept += pt_pyro_solver_bytes(node) + pt_pyro_look_prepare(node);
    pt_warn_if_unstepped(node, 2);
    return true;
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    return pt_pyro_frame(node, err) && pt_pyro_begin(node, node->arena, err);
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    return port == PT_PYRO_VOLUME ? pt_pyro_volume_produce(node, err)
                                  : port == PT_PYRO_OVERLAY || pt_pyro_draw(node, port, err);
}

const struct pt_node_type pt_pyro = {
    .name = "pyro",
    .summary = "fire, smoke and explosions in three dimensions",
    .description = "An incompressible flow on a grid carries fuel, heat and smoke, as in a fluid "
                   "node. Positions are in the world, and speeds in heights of the grid. "
                   "Only the part of the grid that the gas has come near is worked on. It starts "
                   "still and cold.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_pyro),
    .prepare = prepare,
    .start = start,
    .step = pt_pyro_step,
    .produce = produce,
};
