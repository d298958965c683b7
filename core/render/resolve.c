#include "render/resolve.h"

#include "render/views.h"

#include <stdio.h>

enum { FOG_STEPS_PER_PASS = 1 << 27 };

static bool resolve(const struct pt_view_pass *frame, int port, const char *defines,
                    struct pt_pass pass, struct pt_error *err)
{
    struct pt_render_context context = frame->context;
    context.defines = defines;
    context.bindings[2] =
        PT_BINDINGS(PT_SET("corner", frame->cell.x, frame->cell.y),
                    PT_TEXTURE("surface_masks", frame->render->targets.masks, PT_NEAREST));
    context.targets[0] = frame->node->values[port].image.texture;
    return pt_render_pass(&context, frame->node, &pass, err);
}

static bool resolve_color(const struct pt_view_pass *frame, struct pt_error *err)
{
    static const struct pt_volume no_fog = {.samples = {2, 2, 2}};
    const struct pt_render *render = frame->render;
    const struct pt_render_targets *targets = &render->targets;
    const struct pt_volume *fog = render->fog.on ? render->fog.input.value.volume : &no_fog;
    char defines[128];
    snprintf(defines, sizeof defines, "%s%s%s%s", targets->overlay ? "OVERLAY " : "",
             render->backdrop.node ? "BACKDROP " : "", render->fog.on ? "FOG " : "",
             render->fog.on ? frame->context.defines : "");
    struct pt_pass pass = {
        .shader = "render/resolve.frag",
        .bindings =
            PT_BINDINGS(PT_TEXTURE("first", targets->shaded[0][PT_SHADED_LIGHT], PT_NEAREST),
                        PT_TEXTURE("second", targets->shaded[1][PT_SHADED_LIGHT], PT_NEAREST),
                        PT_TEXTURE("first_surface", targets->surfaces[0], PT_NEAREST),
                        PT_TEXTURE("second_surface", targets->surfaces[1], PT_NEAREST),
                        PT_TEXTURE("overlay", targets->overlay, PT_NEAREST), PT_VOLUME("fog", fog)),
    };
    /* Fog is marched a band of rows at a time. */
    const struct pt_rect cell = frame->cell;
    const int band =
        render->fog.on ? FOG_STEPS_PER_PASS / render->fog.steps / cell.width : cell.height;
    bool ok = true;
    for (int row = 0; ok && row < cell.height; row += band) {
        pass.area =
            (struct pt_rect){cell.x, cell.y + row, cell.width, PT_MIN(band, cell.height - row)};
        ok = (row == 0 || (pt_gpu_pace(frame->gpu, err) &&
                           pt_progress(frame->node->graph->monitor, "drawing fog",
                                       (double)row / cell.height, err))) &&
             resolve(frame, PT_RENDER_COLOR, defines, pass, err);
    }
    return ok;
}

static bool resolve_data(const struct pt_view_pass *frame, int port, struct pt_error *err)
{
    const struct pt_render_targets *targets = &frame->render->targets;
    const int shaded = port == PT_RENDER_NORMAL   ? PT_SHADED_NORMAL
                       : port == PT_RENDER_ALBEDO ? PT_SHADED_ALBEDO
                                                  : PT_SHADED_LIGHT;
    struct pt_texture *const *layers =
        shaded == PT_SHADED_LIGHT
            ? targets->surfaces
            : (struct pt_texture *[]){targets->shaded[0][shaded], targets->shaded[1][shaded]};
    const struct pt_vec2 range = pt_depth_range(frame->node, frame->view);
    const struct pt_pass pass = {
        .shader = shaded == PT_SHADED_LIGHT ? "render/resolve_surface.frag"
                                            : "render/resolve_shaded.frag",
        .bindings = PT_BINDINGS(
            PT_TEXTURE("first", layers[0], PT_NEAREST), PT_TEXTURE("second", layers[1], PT_NEAREST),
            PT_TEXTURE("first_occlusion", targets->occlusion[0], PT_NEAREST),
            PT_TEXTURE("second_occlusion", targets->occlusion[1], PT_NEAREST),
            PT_SET("range", range.x, range.y), PT_SET("is_normal", port == PT_RENDER_NORMAL),
            PT_SET("is_depth", port == PT_RENDER_DEPTH)),
        .area = frame->cell,
    };
    bool accumulated = port == PT_RENDER_OCCLUSION && frame->render->occlusion.on;
    return resolve(frame, port, accumulated ? "ACCUMULATED" : NULL, pass, err);
}

bool pt_resolve_port(const struct pt_view_pass *frame, int port, struct pt_error *err)
{
    return port == PT_RENDER_COLOR ? resolve_color(frame, err) : resolve_data(frame, port, err);
}
