#include "imaging/swatch.h"

bool pt_swatch_draw(const struct pt_node *node, enum pt_swatch swatch, const struct pt_ramp *colors,
                    struct pt_texture *color, struct pt_texture *height, struct pt_error *err)
{
    const struct pt_binding *stone =
        PT_BINDINGS(PT_SET("frequency", 3), PT_SET("strata", 0.55), PT_SET("cracks", 0.5),
                    PT_SET("lichen", 0.25), PT_SET("lichen_color", 0.43, 0.45, 0.31, 1));
    const struct pt_binding *moss = PT_BINDINGS(PT_SET("frequency", 5), PT_SET("dryness", 0.25),
                                                PT_SET("dry_color", 0.32, 0.22, 0.05, 1));
    const bool mossy = swatch == PT_SWATCH_MOSS;
    const struct pt_pass pass = {
        .shader = mossy ? "surfaces/moss_texture.frag" : "surfaces/rock_texture.frag",
        .bindings =
            PT_BINDINGS(PT_ARRAY("ramp", colors->stops->color, sizeof *colors / sizeof(float)),
                        PT_SET("size", color->width, color->height), PT_SET("seed", node->seed),
                        PT_SET("roughness", 1)),
        .look_up = pt_binding_find,
        .context = mossy ? moss : stone,
        .targets = {color, height},
    };
    return pt_pass_run(node->graph->gpu, &pass, err);
}
