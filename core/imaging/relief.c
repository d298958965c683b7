#include "imaging/relief.h"

#include "base/vector.h"
#include "imaging/gaussian.h"
#include "imaging/resample.h"

bool pt_relief_raise(struct pt_node *node, struct pt_relief *relief,
                     const struct pt_texture *density, float depth, struct pt_error *err)
{
    if (!relief->heights && !((relief->broad = pt_scratch_like(node->arena, density, density->width,
                                                               density->height, err)) &&
                              (relief->heights = pt_node_texture(node, PT_R32F, err))))
        return false;
    float radius = 0.045F * (float)PT_MIN(density->width, density->height);
    return pt_blur_sum(density, relief->broad, &(struct pt_gaussian){{radius, radius}, 1}, 1, false,
                       err) &&
           pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "smoke/relief.frag",
                           .targets = {relief->heights},
                           .bindings = PT_BINDINGS(PT_TEXTURE("density", density, 0),
                                                   PT_TEXTURE("broad", relief->broad, 0),
                                                   PT_SET("depth", depth)),
                       },
                       err);
}
