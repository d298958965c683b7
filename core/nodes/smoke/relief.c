#include "nodes/smoke/relief.h"

#include "base/vector.h"

/* Of the broad shape, along the shorter side. */
enum { BROAD_TEXELS = 64 };

static bool make_textures(struct pt_node *node, struct pt_relief *relief, struct pt_error *err)
{
    double share = fmin(1, (double)BROAD_TEXELS / PT_MIN(node->size[0], node->size[1]));
    struct pt_texture_desc across = {(int)ceil(node->size[0] * share), node->size[1],
                                     .format = PT_R32F, .grey = true};
    struct pt_texture_desc broad = across;
    broad.height = (int)ceil(node->size[1] * share);
    return (relief->across = pt_texture_create(node->graph->gpu, node->arena, &across, err)) &&
           (relief->broad = pt_texture_create(node->graph->gpu, node->arena, &broad, err)) &&
           (relief->heights = pt_node_texture(node, PT_R32F, err));
}

static bool spread(struct pt_node *node, const struct pt_texture *from, struct pt_texture *to,
                   int axis, struct pt_error *err)
{
    return pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "smoke/spread.frag",
                           .targets = {to},
                           .bindings = PT_BINDINGS(PT_TEXTURE("from", from, PT_LINEAR),
                                                   PT_SET("axis", 1 - axis, axis),
                                                   PT_SET("target", to->width, to->height)),
                       },
                       err);
}

bool pt_relief_raise(struct pt_node *node, struct pt_relief *relief,
                     const struct pt_texture *density, float depth, struct pt_error *err)
{
    return (relief->heights || make_textures(node, relief, err)) &&
           spread(node, density, relief->across, 0, err) &&
           spread(node, relief->across, relief->broad, 1, err) &&
           pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "smoke/relief.frag",
                           .targets = {relief->heights},
                           .bindings = PT_BINDINGS(PT_TEXTURE("density", density, 0),
                                                   PT_TEXTURE("broad", relief->broad, PT_LINEAR),
                                                   PT_SET("depth", depth)),
                       },
                       err);
}
