/* From the fluid's state to its ports. */
#include "nodes/fluid/fluid.h"

static bool draw_puffs(struct pt_node *node, struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    return pt_fluid_run(node, &fluid->state,
                        (struct pt_pass){
                            .vertex = "fluid/puff.vert",
                            .shader = "fluid/puff.frag",
                            .targets = {fluid->puff_image},
                            .clear = true,
                            .blend = PT_BLEND_ADD,
                            .count = 6 * (size_t)pt_fluid_all_puffs(node),
                        },
                        err);
}

/* The density port, which the colour also needs. */
static bool shape_smoke(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    if (fluid->smoke_stamp == node->changed)
        return true;
    fluid->smoke_stamp = node->changed;
    if (!fluid->smoke_image &&
        !((fluid->puff_image = pt_node_texture(node, PT_RGBA32F, err)) &&
          (fluid->smoke_image = pt_node_image(node, PT_FLUID_DENSITY, 1, PT_IMAGE_DATA, err))))
        return false;
    return (fluid->billows == 0 || draw_puffs(node, err)) &&
           pt_fluid_run(node, &fluid->state,
                        (struct pt_pass){"fluid/density.frag", .targets = {fluid->smoke_image}},
                        err);
}

static bool draw(struct pt_node *node, int port, int channels, enum pt_image_kind kind,
                 struct pt_pass pass, struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    pass.targets[0] = pt_node_image(node, port, channels, kind, err);
    return pass.targets[0] && pt_fluid_run(node, &fluid->state, pass, err);
}

static bool draw_color(struct pt_node *node, struct pt_error *err)
{
    struct pt_fluid *fluid = node->state;
    struct pt_pass pass = {.shader = "fluid/color.frag",
                           .defines = pt_node_given(node, &fluid->colors) ? "RAMP" : NULL};
    return shape_smoke(node, err) &&
           pt_relief_raise(node, &fluid->relief, fluid->smoke_image, 1, err) &&
           draw(node, PT_FLUID_COLOR, 4, PT_IMAGE_LIGHT, pass, err);
}

static bool draw_motion(struct pt_node *node, struct pt_error *err)
{
    const struct pt_fluid *fluid = node->state;
    struct pt_pass pass = {.shader = "fluid/motion.frag",
                           .defines = fluid->billows > 0 ? "BILLOWS" : NULL};
    node->values[PT_FLUID_MOTION].image.reach =
        (float)(fluid->max_speed * node->graph->clock.dt * node->size[1] / node->size[0]);
    return draw(node, PT_FLUID_MOTION, 3, PT_IMAGE_MOTION, pass, err);
}

double pt_fluid_port_bytes(const struct pt_node *node)
{
    const bool *wanted = node->wanted;
    int bytes = (16 + PT_RELIEF_TEXEL_BYTES) * wanted[PT_FLUID_COLOR] +
                (16 + 4) * (wanted[PT_FLUID_COLOR] || wanted[PT_FLUID_DENSITY]) +
                4 * wanted[PT_FLUID_TEMPERATURE] + 16 * wanted[PT_FLUID_MOTION];
    return bytes * pt_node_texels(node);
}

bool pt_fluid_produce(struct pt_node *node, int port, struct pt_error *err)
{
    switch (port) {
    case PT_FLUID_COLOR:
        return draw_color(node, err);
    case PT_FLUID_DENSITY:
        return shape_smoke(node, err);
    case PT_FLUID_TEMPERATURE:
        return draw(node, port, 1, PT_IMAGE_DATA,
                    (struct pt_pass){.shader = "fluid/temperature.frag"}, err);
    default:
        return draw_motion(node, err);
    }
}
