#include "nodes/surfaces/material.h"

#include "graph/parts.h"
#include "imaging/normals.h"

enum { COLOR, HEIGHT, NORMAL, ROUGHNESS };

const struct pt_port pt_material_ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "the base colour"},
    [HEIGHT] = {"height", PT_VALUE_IMAGE, "from 0 to 1"},
    [NORMAL] = {"normal", PT_VALUE_IMAGE, "tangent-space normals"},
    [ROUGHNESS] = {"roughness", PT_VALUE_IMAGE, "from 0 to 1, as glTF has it"},
    {0},
};

bool pt_material_prepare(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    node->memory.kept = (node->wanted[NORMAL] ? 16 : 0) * pt_node_texels(node);
    return true;
}

static bool draw_maps(struct pt_node *node, const char *shader, struct pt_error *err)
{
    const double texel_cost = 100;
    struct pt_pass pass = {.shader = shader};
    return (pass.targets[0] = pt_node_image(node, COLOR, 3, PT_IMAGE_LIGHT, err)) &&
           (pass.targets[1] = pt_node_image(node, HEIGHT, 1, PT_IMAGE_DATA, err)) &&
           (pass.targets[2] = pt_node_image(node, ROUGHNESS, 1, PT_IMAGE_DATA, err)) &&
           pt_run_in_bands(node, &pass, texel_cost, err);
}

bool pt_material_produce(struct pt_node *node, int port, const char *shader, float depth,
                         bool green_down, struct pt_error *err)
{
    /* One pass draws all the maps, whichever port is asked for first. */
    bool drawn = false;
    for (int i = 0; pt_material_ports[i].name; i++)
        drawn |= node->produced[i] == node->changed;
    if (!drawn && !draw_maps(node, shader, err))
        return false;
    struct pt_normal_style style = {depth * (float)node->size[0], green_down, .wrap = true};
    return port != NORMAL ||
           pt_draw_normals(node, NORMAL, node->values[HEIGHT].image.texture, style, err);
}
