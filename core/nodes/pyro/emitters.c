/* Sources of fuel, heat, smoke and wind. Each is drawn by itself, over the cells that it can reach.
 */
#include "nodes/pyro/pyro.h"

#include "graph/particles.h"
#include "physics/motion.h"

#include <stdio.h>

/* As far as patchiness frays a shape, in its radii: see emitter.frag. */
static const float FRAYED = 1.5F;

static const struct pt_param params[] = {
    PT_CHOICE(struct pt_pyro_emitter, shape, .def = "\"ellipsoid\"",
              .choices = PT_CHOICES("ellipsoid", "box", "cylinder"),
              .help = "unless it has a mesh or particles; a cylinder stands upright"),
    PT_INPUT(struct pt_pyro_emitter, mesh, .absent = "none", .takes = PT_VALUE_MESH,
             .help = "it gives off gas within this, and a cell around it"),
    PT_INPUT(struct pt_pyro_emitter, particles, .absent = "none", .takes = PT_VALUE_PARTICLES,
             .help = "each gives off gas in a ball, less as it ages, and drags the air along"),
    PT_FLOATS(struct pt_pyro_emitter, position, .keyed = true,
              .absent = "a shape is just above the middle of the floor", .min = -PT_FAR,
              .max = PT_FAR,
              .help = "its centre in the world; it moves a mesh or particles by this"),
    PT_FLOATS(struct pt_pyro_emitter, radius, .keyed = true,
              .absent = "a tenth of the grid's height; for particles, two cells", .min = 1e-6,
              .max = PT_FAR, .help = "half its width, height and depth"),
    PT_FLOATS(struct pt_pyro_emitter, rotation, .keyed = true, .def = "0", .min = -360, .max = 360,
              .unit = "degrees", .help = PT_ROTATION_HELP),
    PT_FLOAT(struct pt_pyro_emitter, fuel, .keyed = true, .def = "1", .min = 0, .max = 100,
             .help = "what it fills the gas with; more makes taller flames"),
    PT_FLOAT(struct pt_pyro_emitter, temperature, .keyed = true, .def = "0.5", .min = 0, .max = 100,
             .help = "what it heats the gas to; fuel burns from 0.1 up"),
    PT_FLOAT(struct pt_pyro_emitter, smoke, .keyed = true, .def = "0", .min = 0, .max = 100,
             .help = "the density of the smoke that it gives off"),
    PT_FLOATS(struct pt_pyro_emitter, velocity, .keyed = true, .absent = "it does not blow",
              .min = -100, .max = 100, .unit = "grid heights a second",
              .help = "at which the gas is blown out"),
    PT_FLOAT(struct pt_pyro_emitter, expansion, .keyed = true, .def = "0", .min = -1000,
             .max = 1000, .unit = "of its volume a second",
             .help = "new gas, which pushes the rest aside"),
    PT_FLOAT(struct pt_pyro_emitter, patchiness, .keyed = true, .def = "0.7", .min = 0, .max = 1,
             .help = "how patchy it is"),
    PT_FLOAT(struct pt_pyro_emitter, start, .def = "0", .min = 0, .max = 1e6, .unit = "seconds",
             .help = "from the first step; in a loop, from frame 0 of each round"),
    PT_FLOAT(struct pt_pyro_emitter, duration, .absent = "it never stops", .min = 0.001, .max = 1e6,
             .unit = "seconds", .help = "how long it runs"),
    {0},
};

const struct pt_param pt_pyro_emitter_item = {
    .type = PT_PARAM_GROUP, .size = sizeof(struct pt_pyro_emitter), .fields = params};

static struct pt_box reach_of(const struct pt_pyro *pyro, const struct pt_pyro_emitter *emitter,
                              const float axes[9])
{
    const float cell = pt_pyro_cell_size(pyro);
    const struct pt_vec3 radius = pt_add(pt_scale(pt_vector(emitter->radius), FRAYED),
                                         (struct pt_vec3){cell, cell, cell}),
                         corner = pt_pyro_box(pyro).low;
    struct pt_box own = emitter->mesh.node
                            ? emitter->field.volume.box
                            : (struct pt_box){.low = pt_scale(radius, -1), .high = radius},
                  box = pt_box_empty();
    for (int i = 0; i < 8; i++) {
        const float x = i & 1 ? own.high.x : own.low.x, y = i & 2 ? own.high.y : own.low.y,
                    z = i & 4 ? own.high.z : own.low.z;
        const struct pt_vec3 turned =
            pt_add(pt_add(pt_scale(pt_vector(axes), x), pt_scale(pt_vector(axes + 3), y)),
                   pt_scale(pt_vector(axes + 6), z));
        box = pt_box_with(
            box, pt_scale(pt_sub(pt_add(turned, pt_vector(emitter->position)), corner), 1 / cell));
    }
    return box;
}

static bool prepare(struct pt_node *node, struct pt_pyro_emitter *emitter, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    const bool shaped = !emitter->mesh.node && !emitter->particles.node;
    if (emitter->mesh.node && (emitter->particles.node || pt_node_given(node, emitter->radius)))
        return pt_refuse(
            err, emitter->mesh.place,
            "an emitter with a \"mesh\" takes no \"particles\" or \"radius\"; leave out one");
    for (int i = 0; i < 3 && !pt_node_given(node, emitter->radius); i++)
        emitter->radius[i] = shaped ? pyro->height / 10 : 2 * pt_pyro_cell_size(pyro);
    for (int i = 0; i < 3 && shaped && !pt_node_given(node, emitter->position); i++)
        emitter->position[i] = pyro->position[i] + (i == 1 ? pyro->height / 6 : 0);
    float axes[9];
    pt_rotation(emitter->rotation, axes);
    const struct pt_box reach = reach_of(pyro, emitter, axes), box = pt_pyro_box(pyro);
    if (shaped && !node->tracks &&
        (fminf(reach.high.x, fminf(reach.high.y, reach.high.z)) < 0 ||
         reach.low.x > (float)pyro->resolution[0] || reach.low.y > (float)pyro->resolution[1] ||
         reach.low.z > (float)pyro->resolution[2]))
        pt_say(node->graph->monitor, PT_WARNING, pt_node_place(node, emitter),
               "this emitter lies outside the grid, which runs from [%g, %g, %g] to [%g, %g, %g]",
               box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
    return true;
}

bool pt_pyro_emitters_prepare(struct pt_node *node, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    struct pt_pyro_emitter *emitters = pyro->emitters.items;
    for (int i = 0; i < pyro->emitters.count; i++)
        if (!prepare(node, &emitters[i], err))
            return false;
    return true;
}

static bool emit(struct pt_node *node, const struct pt_pyro_state *state,
                 struct pt_pyro_emitter *emitter, enum pt_pyro_emission what,
                 struct pt_texture *target, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    const struct pt_pyro_grid *grid = &pyro->grids[what == PT_EMIT_FINE];
    const struct pt_particles *particles =
        emitter->particles.node ? emitter->particles.value.particles : &(struct pt_particles){0};
    const bool blows = particles->count || pt_node_given(node, emitter->velocity);
    if (what == PT_EMIT_FLOW && !blows && emitter->expansion == 0)
        return true;
    if (emitter->mesh.node && !pt_mesh_field_update(node, &emitter->mesh, &emitter->field, err))
        return false;
    float axes[9];
    pt_rotation(emitter->rotation, axes);
    const struct pt_box reach = reach_of(pyro, emitter, axes);
    const float across = 2 * FRAYED * emitter->radius[1] / pt_pyro_cell_size(pyro) + 2;
    const int layers = what == PT_EMIT_ROOM ? 1
                       : particles->count
                           ? (int)fminf(ceilf(across / grid->scale) + 1, (float)grid->cells[1])
                           : grid->cells[1];
    char defines[64];
    snprintf(defines, sizeof defines, "%s %s SHAPE=%d",
             what == PT_EMIT_ROOM   ? "ROOM"
             : what == PT_EMIT_FLOW ? "FLOW"
                                    : "GAS",
             particles->count     ? "PARTICLES"
             : emitter->mesh.node ? "MESH"
                                  : "",
             emitter->shape);
    const struct pt_binding *bindings = PT_BINDINGS(
        PT_PARTICLES(particles), PT_VOLUME("field", &emitter->field.volume),
        PT_SET_VECTOR("low", reach.low), PT_SET_VECTOR("high", reach.high),
        PT_ARRAY("axes", axes, 9), PT_ARRAY("centre", emitter->position, 3),
        PT_ARRAY("radius", emitter->radius, 3), PT_SET("patchiness", emitter->patchiness),
        PT_SET("gives", emitter->smoke, emitter->temperature, 0, emitter->fuel),
        PT_SET("blows", emitter->velocity[0], emitter->velocity[1], emitter->velocity[2], blows),
        PT_SET("swells", emitter->expansion), PT_SET("target_size", target->width, target->height));
    return pt_pyro_run(node, state, grid,
                       (struct pt_pass){.shader = "pyro/emitter.frag",
                                        .vertex = "pyro/emitter.vert",
                                        .defines = defines,
                                        .bindings = bindings,
                                        .targets = {target},
                                        .blend = what == PT_EMIT_FLOW ? PT_BLEND_ADD : PT_BLEND_MAX,
                                        .count = 6 * (size_t)layers,
                                        .instances = particles->count},
                       err);
}

bool pt_pyro_emit(struct pt_node *node, const struct pt_pyro_state *state,
                  enum pt_pyro_emission what, struct pt_texture *target, struct pt_error *err)
{
    const struct pt_pyro *pyro = node->state;
    struct pt_pyro_emitter *emitter = pyro->emitters.items;
    for (int i = 0; i < pyro->emitters.count; i++, emitter++)
        if (emitter->on && pt_burst_is_on(&node->graph->clock, emitter->start, emitter->duration) &&
            !emit(node, state, emitter, what, target, err))
            return false;
    return true;
}
