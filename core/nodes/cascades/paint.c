#include "nodes/cascades/paint.h"

enum { TEXTURE_SIDE = 256, VERTICES_TO_A_QUAD = 6 };

static const double WIGGLES_A_SECOND = 1.5;

static bool draw_texture(struct pt_node *node, const char *shader, struct pt_texture **texture,
                         struct pt_error *err)
{
    const struct pt_texture_desc desc = {TEXTURE_SIDE, TEXTURE_SIDE, .format = PT_RGBA8,
                                         .levels = pt_full_mip_count(TEXTURE_SIDE, TEXTURE_SIDE)};
    if (!*texture && !(*texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err)))
        return false;
    double seconds = (double)pt_node_phase(node) * node->graph->clock.dt;
    const struct pt_pass pass = {
        .shader = shader,
        .bindings = PT_BINDINGS(
            PT_SET("size", TEXTURE_SIDE, TEXTURE_SIDE),
            PT_SET("turns", fmod(seconds * pt_node_loop_rate(node, WIGGLES_A_SECOND), 1))),
        .targets = {*texture},
    };
    return pt_node_run(node, &pass, err) && pt_texture_make_mips(*texture, err);
}

bool pt_waterfall_textures(struct pt_node *node, struct pt_error *err)
{
    struct pt_waterfall *water = node->state;
    return (water->sheet || draw_texture(node, "cascades/sheet.frag", &water->sheet, err)) &&
           draw_texture(node, "cascades/drops.frag", &water->drops, err);
}

bool pt_waterfall_paint(struct pt_node *node, const struct pt_render_context *context,
                        struct pt_error *err)
{
    const struct pt_waterfall *water = node->state;
    /* Without occlusion the shader ignores what it reads, so any volume will do. */
    const struct pt_volume *openness =
        (water->occlusion.node ? &water->occlusion : &water->input)->value.volume;
    const unsigned smooth = PT_LINEAR | PT_MIPS | PT_WRAP;
    const struct pt_pass drops = {
        .shader = "cascades/water.frag",
        .vertex = "cascades/quad.vert",
        .bindings = PT_BINDINGS(PT_WATERFALL(water), PT_VOLUME("openness", openness),
                                PT_TEXTURE("drops", water->drops, smooth),
                                PT_TEXTURE("sheet", water->sheet, smooth),
                                PT_SET("oldest", water->next_born)),
        .count = VERTICES_TO_A_QUAD * (size_t)water->drop_count,
        .blend = PT_BLEND_OVER,
    };
    struct pt_pass puffs = drops;
    puffs.shader = "cascades/puff.frag";
    puffs.defines = "PUFFS";
    return pt_render_pass(context, node, &drops, err) && pt_render_pass(context, node, &puffs, err);
}
