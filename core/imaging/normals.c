#include "imaging/normals.h"

bool pt_draw_normals(struct pt_node *node, int port, const struct pt_texture *heights,
                     struct pt_normal_style style, struct pt_error *err)
{
    struct pt_pass pass = {
        .vertex = "filters/normal_map.vert",
        .count = 3,
        .shader = "filters/normal_map.frag",
        .defines = heights->format == PT_R32F ? "R32F" : NULL,
        .bindings = PT_BINDINGS(PT_TEXTURE("heights", heights, PT_NEAREST),
                                PT_SET("strength", style.strength),
                                PT_SET("green_down", style.green_down), PT_SET("wrap", style.wrap)),
    };
    return pt_node_draw(node, port, 3, PT_IMAGE_NORMAL, &pass, err);
}
