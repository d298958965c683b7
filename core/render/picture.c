#include "render/picture.h"

#include "render/draw_list.h"
#include "render/resolve.h"
#include "render/shadows.h"
#include "render/targets.h"
#include "render/views.h"

#include <stdio.h>

enum { LAST_ROUND = 31 }; /* render/surface.glsl has five bits for it */

/* Half the height that is seen at a depth of 1. */

static bool shows_backs(const struct pt_view_pass *frame, const struct pt_draw_item *item)
{
    const struct pt_view *view = frame->view;
    bool cut = pt_box_along(item->box, view->shot.eye, view->forward).x <= view->shot.near;
    return frame->render->double_sided && (!item->sealed || cut);
}

static bool draw_item(const struct pt_view_pass *frame, const struct pt_draw_item *item,
                      struct pt_error *err)
{
    static const float white[4] = {1, 1, 1, 1}, pale[4] = {0.52F, 0.51F, 0.48F, 1};
    const struct pt_render *render = frame->render;
    bool mirrored = frame->view->shot.aspect < 0;
    const float *tint = item->painter.node                          ? white
                        : pt_node_given(frame->node, render->color) ? render->color
                        : item->colored                             ? white
                                                                    : pale;
    const struct pt_vec3 eye = frame->view->shot.eye, forward = frame->view->forward;
    const float texel = 2 * pt_shot_half_height(&frame->view->shot) / (float)render->tile[1];
    const bool flat = frame->view->shot.orthographic;
    const struct pt_pass pass = {
        .shader = "render/mesh.frag",
        .bindings = PT_BINDINGS(
            PT_ARRAY("to_clip", frame->view->world_to_clip, 16), PT_SET("eye", eye.x, eye.y, eye.z),
            PT_SET("forward", forward.x, forward.y, forward.z), PT_ARRAY("tint", tint, 3),
            PT_SET("mirrored", mirrored), PT_SET("round", render->targets.round),
            PT_SET("texel_size", flat ? texel : 0, flat ? 0 : texel),
            PT_SET("material", pt_draw_list_material_number(&render->draw_list, item))),
        .targets = {render->targets.samples},
        .depth = render->targets.depth,
        .cull = shows_backs(frame, item) ? PT_CULL_NONE
                : mirrored               ? PT_CULL_CLOCKWISE
                                         : PT_CULL_COUNTERCLOCKWISE,
    };
    return pt_draw_item_draw(item, frame->gpu, &pass, err);
}

static bool draw_surfaces(const struct pt_view_pass *frame, struct pt_error *err)
{
    struct pt_render *render = frame->render;
    struct pt_render_targets *targets = &render->targets;
    struct pt_texture *stale = targets->round == LAST_ROUND ? targets->samples : NULL;
    targets->round = targets->round % LAST_ROUND + 1;
    bool ok = pt_targets_clear(frame->gpu, stale, targets->depth, 0, err);
    for (int i = 0; ok && i < render->draw_list.item_count; i++)
        ok = draw_item(frame, &render->draw_list.items[i], err);
    const struct pt_render_context context = {.bindings = {frame->context.bindings[1]},
                                              .depth = targets->masks};
    const struct pt_pass classify = {
        .shader = "render/classify.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("samples", targets->samples, PT_NEAREST),
                                PT_SET("round", targets->round)),
        .clear = true,
    };
    return ok && pt_stopwatch_lap(&render->watch, "geometry", err) &&
           pt_render_pass(&context, frame->node, &classify, err) &&
           pt_texture_copy(targets->masks, targets->tested_masks, err);
}

/* With several materials, each gets through only to its own texels. */
static bool paint_material(const struct pt_view_pass *frame, struct pt_render_context context,
                           int index, struct pt_error *err)
{
    const struct pt_render_targets *targets = &frame->render->targets;
    const struct pt_painter *painter = &frame->render->draw_list.materials[index];
    if (targets->stencil) {
        const struct pt_render_context selecting = {.bindings = {context.bindings[2]},
                                                    .depth = targets->stencil};
        const struct pt_pass select = {.shader = "render/select.frag",
                                       .bindings = PT_BINDINGS(PT_SET("material", index + 1)),
                                       .clear = true};
        if (!pt_render_pass(&selecting, frame->node, &select, err))
            return false;
        context.depth = targets->stencil;
    }
    return painter->node ? painter->paint(painter->node, &context, err)
                         : pt_render_pass(&context, frame->node,
                                          &(struct pt_pass){.shader = "render/plain.frag"}, err);
}

/* A depth test spares other texels all work, which a branch does not on every device. */
static bool shade_layer(const struct pt_view_pass *frame, int layer, struct pt_error *err)
{
    struct pt_render *render = frame->render;
    const struct pt_render_targets *targets = &render->targets;
    struct pt_render_context context = frame->context;
    context.bindings[2] = PT_BINDINGS(
        PT_TEXTURE("surface_layer", targets->surfaces[layer], PT_NEAREST),
        PT_TEXTURE("surface_occlusion", targets->occlusion[layer], PT_NEAREST),
        PT_TEXTURE("surface_masks", targets->masks, PT_NEAREST), PT_SET("surface_level", layer));
    context.depth = targets->tested_masks;
    context.vertex = "render/layer.vert";
    context.targets[0] = targets->surfaces[layer];
    const struct pt_pass gather = {
        .shader = "render/gather.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("samples", targets->samples, PT_NEAREST))};
    struct pt_render_context unlit = context;
    unlit.defines = NULL;
    bool ok = pt_render_pass(&unlit, frame->node, &gather, err) &&
              pt_stopwatch_lap(&render->watch, "gather", err);
    unlit.targets[0] = targets->occlusion[layer];
    ok = ok && (!render->occlusion.on || (pt_shadows_accumulate(frame->node, &unlit, err) &&
                                          pt_stopwatch_lap(&render->watch, "occlusion", err)));
    for (int i = 0; i < PT_MATERIAL_OUTPUTS; i++)
        context.targets[i] = targets->shaded[layer][i];
    for (int i = 0; ok && i < render->draw_list.material_count; i++)
        ok = paint_material(frame, context, i, err);
    return ok && pt_stopwatch_lap(&render->watch, "materials", err);
}

static bool draw_overlays(const struct pt_view_pass *frame, struct pt_error *err)
{
    struct pt_render *render = frame->render;
    const struct pt_input *inputs = render->overlays.items;
    struct pt_render_context context = frame->context;
    context.targets[0] = render->targets.overlay;
    context.depth = render->targets.depth;
    context.bindings[2] =
        PT_BINDINGS(PT_TEXTURE("surface_layer", render->targets.surfaces[0], PT_NEAREST),
                    PT_TEXTURE("surface_masks", render->targets.masks, PT_NEAREST));
    bool ok =
        !render->overlays.count || pt_targets_clear(frame->gpu, context.targets[0], NULL, 0, err);
    for (int i = 0; ok && i < render->overlays.count; i++) {
        const struct pt_painter *painter = &inputs[i].value.overlay->painter;
        char stage[128];
        snprintf(stage, sizeof stage, "overlay %s", inputs[i].reference);
        ok = painter->paint(painter->node, &context, err) &&
             pt_stopwatch_lap(&render->watch, stage, err);
    }
    return ok;
}

static bool draw_view(const struct pt_view_pass *frame, struct pt_error *err)
{
    const bool *wanted = frame->node->wanted;
    bool ok = draw_surfaces(frame, err);
    for (int layer = 0; ok && layer < PT_RENDER_LAYERS; layer++)
        ok = shade_layer(frame, layer, err);
    ok = ok && (!wanted[PT_RENDER_COLOR] || draw_overlays(frame, err));
    for (int port = 0; ok && port < PT_RENDER_PORTS; port++)
        ok = !wanted[port] || pt_resolve_port(frame, port, err);
    return ok && pt_stopwatch_lap(&frame->render->watch, "resolve", err);
}

static bool draw_cell(struct pt_view_pass frame, int index, struct pt_error *err)
{
    const int *tile = frame.render->tile, columns = frame.node->size[0] / tile[0];
    const struct pt_view view = pt_view_of(pt_render_shot(frame.node, index));
    frame.view = frame.context.view = &view;
    frame.cell =
        (struct pt_rect){index % columns * tile[0], index / columns * tile[1], tile[0], tile[1]};
    frame.context.bindings[1] = PT_BINDINGS(PT_VIEW(view, tile));
    return draw_view(&frame, err);
}

bool pt_render_picture(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    const struct pt_sun_shadow *shadow = &render->sun_shadow;
    const struct pt_texture *diffuse = render->diffuse.value.image.texture;
    const struct pt_texture *specular = render->specular.value.image.texture;
    const float *sun = render->sun.color, power = render->sun.on ? render->sun.intensity : 0;
    char defines[64];
    snprintf(defines, sizeof defines, "%s%s%s", diffuse ? "CUBES " : "",
             shadow->map ? "SHADOWS " : "", render->occlusion.on ? "ACCUMULATED" : "");
    const struct pt_binding *light =
        PT_BINDINGS(PT_SET_VECTOR("light_direction", render->toward_sun),
                    PT_SET("light_color", power * sun[0], power * sun[1], power * sun[2]),
                    PT_ARRAY("light_sky", render->sky_color, 3),
                    PT_ARRAY("light_ground", render->ground_color, 3),
                    PT_TEXTURE("light_diffuse", diffuse, PT_LINEAR),
                    PT_TEXTURE("light_specular", specular ? specular : diffuse, PT_LINEAR),
                    PT_TEXTURE("light_map", shadow->map, PT_LINEAR | PT_COMPARE),
                    PT_ARRAY("light_to_map", shadow->view.world_to_clip, 16));
    const struct pt_view_pass frame = {node, render, node->graph->gpu,
                                       .context = {.size = {render->tile[0], render->tile[1]},
                                                   .defines = defines,
                                                   .bindings = {light}}};
    const int count = pt_view_count(node);
    bool ok = pt_targets_make(node, err);
    for (int i = 0; ok && i < count; i++)
        ok = (count == 1 ||
              pt_progress(node->graph->monitor, "drawing views", (double)i / count, err)) &&
             draw_cell(frame, i, err);
    return ok;
}
