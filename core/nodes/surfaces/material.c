#include "nodes/surfaces/material.h"

enum { COLOR, HEIGHT, NORMAL, ROUGHNESS };

const struct pt_port pt_material_ports[] = {
    [COLOR] = {"color", PT_VALUE_IMAGE, "the base colour"},
    [HEIGHT] = {"height", PT_VALUE_IMAGE, "from 0 to 1"},
    [NORMAL] = {"normal", PT_VALUE_IMAGE, "tangent-space normals"},
    [ROUGHNESS] = {"roughness", PT_VALUE_IMAGE, "from 0 to 1, as glTF has it"},
    {0},
};

static bool draw_maps(struct pt_node *node, const char *shader, struct pt_error *err)
{
    struct pt_pass pass = {.shader = shader};
    return (pass.targets[0] = pt_node_image(node, COLOR, 3, PT_IMAGE_LIGHT, err)) &&
           (pass.targets[1] = pt_node_image(node, HEIGHT, 1, PT_IMAGE_DATA, err)) &&
           (pass.targets[2] = pt_node_image(node, ROUGHNESS, 1, PT_IMAGE_DATA, err)) &&
           pt_node_run(node, &pass, err);
}

bool pt_material_produce(struct pt_node *node, int port, const char *shader, float depth,
                         struct pt_error *err)
{
    /* A material has no inputs and does not move, so its maps are drawn once. */
    if (!node->values[COLOR].image.texture && !draw_maps(node, shader, err))
        return false;
    if (port != NORMAL)
        return true;
    return pt_node_draw(node, NORMAL, 3, PT_IMAGE_NORMAL,
                        &(struct pt_pass){
                            .shader = "filters/normal_map.frag",
                            .bindings = PT_BINDINGS(
                                PT_TEXTURE("input", node->values[HEIGHT].image.texture, PT_NEAREST),
                                PT_SET("strength", depth * node->size[0]), PT_SET("wrap", true)),
                        },
                        err);
}
