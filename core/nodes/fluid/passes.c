/* What the fluid's shaders are told. All of it depends on the phase alone, so a loop's driving
 * repeats. */
#include "nodes/fluid/fluid.h"

#include "base/vector.h"
#include "graph/cycle.h"
#include "graph/keys.h"
#include "physics/motion.h"

#include <stdio.h>
#include <string.h>

/* As shaders/fluid/emitters.glsl takes it. */
struct packed_emitter {
    float position[2], radius[2];
    float fuel, temperature, smoke, patchiness;
    float velocity[2], expansion, bursts;
};

/* One that is not running lies far away. */
static void pack_emitters(const struct pt_node *node, struct packed_emitter *packed)
{
    const struct pt_fluid *fluid = node->state;
    const struct pt_fluid_emitter *emitters = fluid->emitters.items;
    for (int i = 0; i < fluid->emitters.count; i++) {
        const struct pt_fluid_emitter *from = &emitters[i];
        packed[i] = (struct packed_emitter){.position = {-1e3F, -1e3F}, .radius = {1, 1}};
        if (from->on && pt_burst_is_on(&node->graph->clock, from->start, from->duration))
            packed[i] = (struct packed_emitter){
                .position = {from->position[0], from->position[1]},
                .radius = {from->radius[0], from->radius[1]},
                .fuel = from->fuel,
                .temperature = from->temperature,
                .smoke = from->smoke,
                .patchiness = from->patchiness,
                .velocity = {from->velocity[0], from->velocity[1]},
                .expansion = from->expansion,
                .bursts = from->duration > 0 ? 1 : 0,
            };
    }
}

struct pt_rect pt_fluid_emitter_area(const struct pt_node *node, const struct pt_texture *texture)
{
    /* Grain is the sum of two noises, and frays an emitter as far as emitters.glsl says. */
    const double most_grain = 3.2, fraying = 0.4;
    const struct pt_fluid *fluid = node->state;
    const struct pt_fluid_emitter *emitters = fluid->emitters.items;
    const int size[2] = {texture->width, texture->height};
    const double extent[2] = {(double)node->size[0] / node->size[1], 1};
    double low[2] = {size[0], size[1]}, high[2] = {0, 0};
    for (int i = 0; i < 2 * fluid->emitters.count; i++) {
        const struct pt_fluid_emitter *one = &emitters[i / 2];
        const int axis = i % 2;
        const double reach =
            one->radius[axis] / extent[axis] * (1 + fraying * most_grain * one->patchiness);
        low[axis] = fmax(fmin(low[axis], floor((one->position[axis] - reach) * size[axis] - 1)), 0);
        high[axis] = fmin(fmax(high[axis], ceil((one->position[axis] + reach) * size[axis] + 1)),
                          size[axis]);
    }
    const bool any = low[0] < high[0] && low[1] < high[1];
    return any ? (struct pt_rect){(int)low[0], (int)low[1], (int)(high[0] - low[0]),
                                  (int)(high[1] - low[1])}
               : (struct pt_rect){0};
}

int pt_fluid_large_puffs(const struct pt_node *node)
{
    const struct pt_fluid *fluid = node->state;
    double shape =
        (double)PT_MIN(node->size[0], node->size[1]) / PT_MAX(node->size[0], node->size[1]);
    return (int)ceil(1.5 * shape / ((double)fluid->billow_radius * fluid->billow_radius));
}

int pt_fluid_all_puffs(const struct pt_node *node)
{
    return (1 + 4 + 16) * pt_fluid_large_puffs(node);
}

bool pt_fluid_run(struct pt_node *node, const struct pt_fluid_state *state, struct pt_pass pass,
                  struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    const double puff_lives_a_second = 0.55;
    struct packed_emitter packed[PT_MAX_EMITTERS] = {0};
    float emitters[PT_MAX_EMITTERS * 3 * 4];
    _Static_assert(sizeof emitters == sizeof packed, "an emitter is three vec4s");
    pack_emitters(node, packed);
    memcpy(emitters, packed, sizeof packed);
    /* The eddies rise about as fast as the gas does, and turn over as fast as they spin. Keys must
     * not make them jump. */
    const double buoyancy = pt_keys_peak(node, &fluid->buoyancy),
                 turbulence = pt_keys_peak(node, &fluid->turbulence);
    double rise =
        0.5 * pt_keys_peak(node, &fluid->updraft) + copysign(0.3 * sqrt(fabs(buoyancy)), buoyancy);
    struct pt_cycle risen = pt_cycle_at(node, rise * fluid->frequency / fluid->eddy_aspect),
                    changed = pt_cycle_at(node, 0.5 + turbulence * fluid->frequency),
                    lives = pt_cycle_at(node, puff_lives_a_second);
    /* Loops of a known length are unrolled, and then read their uniforms far faster. */
    char defines[96];
    snprintf(defines, sizeof defines, "LAYERS=%d EMITTERS=%d %s %s", fluid->layers,
             fluid->emitters.count, pt_relief_defines(node), pass.defines ? pass.defines : "");
    pass.defines = defines;
    pass.bindings = PT_BINDINGS(
        PT_TEXTURE("velocity", state->velocity.front, PT_LINEAR),
        PT_TEXTURE("gas", state->gas.front, PT_LINEAR), PT_TEXTURE("puffs", state->puffs.front, 0),
        PT_TEXTURE("velocity_texels", state->velocity.front, 0),
        PT_TEXTURE("gas_texels", state->gas.front, 0), PT_TEXTURE("faces", fluid->faces, 0),
        PT_TEXTURE("cells", fluid->cells, PT_LINEAR),
        PT_TEXTURE("forces", fluid->forces, PT_LINEAR),
        PT_TEXTURE("flow", state->flow.front, PT_LINEAR),
        PT_TEXTURE("puff_image", fluid->puff_image, 0),
        PT_TEXTURE("smoke_image", fluid->smoke_image, 0), PT_RELIEF(&fluid->relief),
        PT_SET("grid", fluid->grid[0], fluid->grid[1]), PT_SET("layer", pass.layer),
        PT_SET("flow_size", state->flow.front->width, state->flow.front->height),
        PT_ARRAY("emitter_table", emitters, PT_COUNT(emitters)),
        PT_SET("travel", risen.done, changed.done), PT_SET("cycle", risen.length, changed.length),
        PT_SET("lives", lives.done, lives.length),
        PT_SET("large_puffs", pt_fluid_large_puffs(node)));
    return pt_node_run(node, &pass, err);
}
