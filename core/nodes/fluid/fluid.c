#include "nodes/fluid/fluid.h"

#include "base/vector.h"
#include "graph/unstepped.h"
#include "physics/twin.h"

enum { FEWEST_CELLS = 4, MAX_GAS_TEXELS = 4096 * 4096 * 4 };

static const struct pt_param emitter_params[] = {
    PT_FLOATS(struct pt_fluid_emitter, position, .keyed = true, .def = "[0.5, 0.86]", .min = -1,
              .max = 2, .unit = "of the image, from its top left",
              .help = "the middle of an ellipse"),
    PT_FLOATS(struct pt_fluid_emitter, radius, .keyed = true, .def = "[0.29, 0.08]", .min = 0.001,
              .max = 100, .unit = "image heights", .help = "half its width and half its height"),
    PT_FLOAT(struct pt_fluid_emitter, fuel, .keyed = true, .def = "1.1", .min = 0, .max = 100,
             .help = "what it fills the gas with; more makes taller flames"),
    PT_FLOAT(struct pt_fluid_emitter, temperature, .keyed = true, .def = "0.5", .min = 0,
             .max = 100, .help = "what it heats the gas to; fuel burns from 0.1 up"),
    PT_FLOAT(struct pt_fluid_emitter, smoke, .keyed = true, .def = "0", .min = 0, .max = 100,
             .help = "the density of the smoke that it gives off"),
    PT_FLOATS(struct pt_fluid_emitter, velocity, .keyed = true, .def = "0", .min = -100, .max = 100,
              .unit = "image heights a second",
              .help = "to the right and down; unless it is 0, the gas is blown out at this"),
    PT_FLOAT(struct pt_fluid_emitter, expansion, .keyed = true, .def = "0", .min = -1000,
             .max = 1000, .unit = "of its area a second",
             .help = "new gas, which pushes the rest aside"),
    PT_FLOAT(struct pt_fluid_emitter, patchiness, .keyed = true, .def = "0.8", .min = 0, .max = 1,
             .help = "how patchy it is"),
    PT_FLOAT(struct pt_fluid_emitter, start, .def = "0", .min = 0, .max = 1e6, .unit = "seconds",
             .help = "from the first step; in a loop, from frame 0 of each round"),
    PT_FLOAT(struct pt_fluid_emitter, duration, .absent = "it never stops", .min = 0.001,
             .max = 1e6, .unit = "seconds", .help = "how long it runs"),
    {0},
};

static const struct pt_param params[] = {
    PT_LIST(struct pt_fluid, emitters, .def = "[{}]", .min = 0, .max = PT_MAX_EMITTERS,
            .item =
                PT_ITEM(struct pt_fluid_emitter, .type = PT_PARAM_GROUP, .fields = emitter_params),
            .help = "sources of fuel, heat and smoke; with embers, the default is none"),
    PT_INPUT(struct pt_fluid, embers, .absent = "none",
             .help = "white gives off burning fuel; it is stretched over the image"),
    PT_INPUT(struct pt_fluid, barrier, .absent = "none",
             .help = "white is solid; it is stretched over the image"),
    PT_BOOL(struct pt_fluid, ground, .def = "false",
            .help = "make the bottom edge solid; the other edges are always open"),
    PT_INT(struct pt_fluid, resolution, .def = "96", .min = 8, .max = 2048, .unit = "cells",
           .help = "of the velocity's grid along the longer side; at most one to a texel"),
    PT_INT(struct pt_fluid, layers, .def = "3", .min = 1, .max = PT_MAX_FLUID_LAYERS,
           .help = "sheets of gas, one behind another, each with small eddies of its own"),
    PT_FLOAT(struct pt_fluid, buoyancy, .keyed = true, .def = "3", .min = -100, .max = 100,
             .unit = "image heights a second squared", .help = "the lift at a temperature of 1"),
    PT_FLOAT(struct pt_fluid, smoke_weight, .keyed = true, .def = "0", .min = -100, .max = 100,
             .unit = "image heights a second squared", .help = "the fall at a density of 1"),
    PT_FLOAT(struct pt_fluid, wind, .keyed = true, .def = "0", .min = -20, .max = 20,
             .unit = "image heights a second", .help = "to the right"),
    PT_FLOAT(struct pt_fluid, updraft, .keyed = true, .def = "0.35", .min = -20, .max = 20,
             .unit = "image heights a second",
             .help = "a wind from below; without it, hot gas rolls up into mushrooms"),
    PT_FLOAT(struct pt_fluid, drag, .keyed = true, .def = "2", .min = 0, .max = 100,
             .unit = "a second", .help = "how fast the gas comes to rest in the wind"),
    PT_FLOAT(struct pt_fluid, vorticity, .keyed = true, .def = "0.05", .min = 0, .max = 2,
             .unit = "image heights",
             .help = "the strength of the confinement that keeps curls spinning"),
    PT_FLOAT(struct pt_fluid, turbulence, .keyed = true, .def = "0.28", .min = 0, .max = 10,
             .unit = "image heights a second", .help = "the speed of the small eddies"),
    PT_FLOAT(struct pt_fluid, frequency, .def = "11", .min = 1, .max = 64,
             .unit = "eddies across an image height",
             .help = "more makes narrower tongues and wisps"),
    PT_FLOAT(struct pt_fluid, eddy_aspect, .def = "2", .min = 0.25, .max = 8,
             .help = "how much taller than wide the eddies are"),
    PT_FLOAT(struct pt_fluid, max_speed, .def = "1.8", .min = 0.001, .max = 100,
             .unit = "image heights a second",
             .help = "nothing moves faster; it is also the range of the motion vectors"),
    PT_FLOAT(struct pt_fluid, burn_rate, .keyed = true, .def = "2.2", .min = 0, .max = 1000,
             .unit = "fuel a second", .help = "more makes lower flames"),
    PT_FLOAT(struct pt_fluid, heat, .keyed = true, .def = "2", .min = 0, .max = 100,
             .help = "the rise in temperature from a unit of fuel"),
    PT_FLOAT(struct pt_fluid, soot, .keyed = true, .def = "0.16", .min = 0, .max = 100,
             .help = "the smoke from a unit of fuel"),
    PT_FLOAT(struct pt_fluid, expansion, .keyed = true, .def = "0.5", .min = 0, .max = 100,
             .help = "the share by which gas swells as a unit of fuel burns"),
    PT_FLOAT(struct pt_fluid, cooling, .keyed = true, .def = "4", .min = 0, .max = 1000,
             .unit = "a second", .help = "how fast the temperature falls"),
    PT_FLOAT(struct pt_fluid, smoke_fade, .keyed = true, .def = "3", .min = 0, .max = 1000,
             .unit = "a second", .help = "how fast the smoke thins"),
    PT_FLOAT(struct pt_fluid, diffusion, .keyed = true, .def = "0.02", .min = 0, .max = 1,
             .unit = "image heights",
             .help = "how far smoke and heat spread in their first second"),
    PT_FLOAT(struct pt_fluid, margin, .keyed = true, .def = "0.2", .min = 0, .max = 0.5,
             .unit = "of the shorter side",
             .help = "the band along the open edges in which the gas dies away"),
    PT_FLOATS(struct pt_fluid, kelvin, .keyed = true, .def = "[1000, 1950]", .min = 1000,
              .max = 15000, .help = "the black body whose colour temperatures of 0 and 1 have"),
    PT_RAMP(struct pt_fluid, colors, .absent = "a black body's",
            .help = "the glow's colour at temperatures from 0 to 1"),
    PT_FLOAT(struct pt_fluid, intensity, .keyed = true, .def = "1", .min = 0, .max = 1000,
             .help = "how brightly hot gas glows"),
    PT_BOOL(struct pt_fluid, hdr, .def = "false",
            .help = "let the glow pass 1, for an EXR; else it rolls off toward white, as on film"),
    PT_FLOAT(struct pt_fluid, smoke, .keyed = true, .def = "6", .min = 0, .max = 1000,
             .help = "how thick the smoke is: its optical depth at a density of 1"),
    PT_COLOR(struct pt_fluid, smoke_color, .keyed = true, .def = "\"#5a5552\"",
             .help = "its colour in full light"),
    PT_FLOAT(struct pt_fluid, billows, .def = "0", .min = 0, .max = 1,
             .help = "from wisps to round, heaped puffs"),
    PT_FLOAT(struct pt_fluid, billow_radius, .def = "0.08", .min = 0.02, .max = 0.5,
             .unit = "of the longer side", .help = "the size of the largest puffs"),
    PT_FLOATS(struct pt_fluid, light_direction, .keyed = true, .def = "[-0.7, 0.65, 0.3]",
              .min = -1e6, .max = 1e6,
              .help = "the way to the light on the smoke: right, up and toward the viewer"),
    PT_FLOAT(struct pt_fluid, ambient, .keyed = true, .def = "0.18", .min = 0, .max = 1,
             .help = "the share of that light which comes from all around"),
    {0},
};

static const struct pt_port ports[] = {
    [PT_FLUID_COLOR] = {"color", PT_VALUE_IMAGE, "flame and lit smoke, with alpha"},
    [PT_FLUID_DENSITY] = {"density", PT_VALUE_IMAGE, "of the smoke, with its billows"},
    [PT_FLUID_TEMPERATURE] = {"temperature", PT_VALUE_IMAGE, "0 is cold, and a flame is near 1"},
    [PT_FLUID_MOTION] = {"motion", PT_VALUE_IMAGE, "motion vectors"},
    {0},
};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    if (pt_length(pt_vector(fluid->light_direction)) < 1e-6F)
        return pt_refuse(
            err, pt_node_place(node, fluid->light_direction),
            "\"light_direction\" is a direction, so it cannot be 0; for an even light, set "
            "\"ambient\" to 1");
    double texels = (double)node->size[0] * node->size[1] * fluid->layers;
    if (texels > MAX_GAS_TEXELS)
        return pt_refuse(err, pt_node_place(node, &fluid->layers),
                         "%d layers of %d x %d are %.0f texels of gas, past the limit of %d; lower "
                         "\"size\" or \"layers\"",
                         fluid->layers, node->size[0], node->size[1], texels, MAX_GAS_TEXELS);
    if (fluid->embers.node && !pt_node_given(node, &fluid->emitters))
        fluid->emitters.count = 0;
    double share = fmin(1, (double)fluid->resolution / PT_MAX(node->size[0], node->size[1]));
    for (int i = 0; i < 2; i++)
        fluid->grid[i] = (int)fmax(round(node->size[i] * share), FEWEST_CELLS);
    node->settle = pt_twin_lead_in(&node->graph->clock);
    node->memory.kept = pt_fluid_state_bytes(node) + pt_fluid_port_bytes(node);
    pt_warn_if_unstepped(node, 2);
    return true;
}

static bool step(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    return pt_fluid_advance(node, &fluid->state, err) && pt_fluid_close_loop(node, err);
}

const struct pt_node_type pt_fluid = {
    .name = "fluid",
    .summary = "fire and smoke in a simulated flow",
    .description =
        "A two-dimensional, incompressible flow carries fuel, heat and smoke. Fuel burns into "
        "heat and soot, and heat rises and glows. The velocity has a coarse grid of its own; "
        "the gas has the image's size, and takes its fine detail from curl noise. It starts "
        "still and cold, and a fire is fully alight after about a second. It looks best with 60 "
        "steps a second or more. In a loop, the flow itself is steered back to where it began, "
        "so all ports close together. The barrier may change, but does not push the gas; where "
        "it is thinner than a cell of the grid, it may let gas through.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_fluid),
    .texel_bytes = 2 * 16,
    .prepare = prepare,
    .start = pt_fluid_start,
    .step = step,
    .produce = pt_fluid_produce,
};
