/* The passes of one view, from triangles to the ports. */
#include "nodes/render/render.h"

#include <stdio.h>

enum { LIGHT, NORMAL, ALBEDO }; /* of `shaded` */
enum { LAST_ROUND = 31 };

static const struct {
    int channels;
    enum pt_image_kind kind;
} PORT_FORMS[] = {
    [PT_RENDER_COLOR] = {4, PT_IMAGE_LIGHT},    [PT_RENDER_NORMAL] = {4, PT_IMAGE_NORMAL},
    [PT_RENDER_DEPTH] = {1, PT_IMAGE_DATA},     [PT_RENDER_ALBEDO] = {4, PT_IMAGE_LIGHT},
    [PT_RENDER_OCCLUSION] = {1, PT_IMAGE_DATA},
};

/* One view on its way. */
struct frame {
    struct pt_node *node;
    struct pt_render *render;
    struct pt_gpu *gpu;
    const struct pt_view *view;
    struct pt_rect cell;   /* of the ports' images */
    struct pt_easel easel; /* with the view and the light, but no targets */
};

static bool make_target(struct pt_node *node, bool needed, enum pt_format format,
                        enum pt_texture_shape shape, struct pt_texture **target,
                        struct pt_error *err)
{
    const struct pt_render *render = node->state;
    struct pt_texture_desc desc = {render->tile[0], render->tile[1], .format = format,
                                   .shape = shape};
    return !needed || *target ||
           (*target = pt_texture_create(node->graph->gpu, node->arena, &desc, err));
}

static bool make_targets(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_render_targets *t = &render->targets;
    const bool *wanted = node->wanted;
    const enum pt_texture_shape many = PT_TEXTURE_MULTISAMPLE, flat = PT_TEXTURE_2D;
    bool ok =
        make_target(node, true, PT_RGBA32F, many, &t->samples, err) &&
        make_target(node, true, PT_DEPTH32F, many, &t->depth, err) &&
        make_target(node, render->overlays.count, PT_RGBA16F, many, &t->overlay, err) &&
        make_target(node, true, PT_DEPTH32F, flat, &t->masks, err) &&
        make_target(node, true, PT_DEPTH32F, flat, &t->tested_masks, err) &&
        make_target(node, render->cast.material_count > 1, PT_DEPTH32F, flat, &t->stencil, err);
    for (int i = 0; ok && i < PT_RENDER_LAYERS; i++) {
        struct pt_texture **shaded = t->shaded[i];
        ok = make_target(node, true, PT_RGBA32F, flat, &t->surfaces[i], err) &&
             make_target(node, render->occlusion.on, PT_RG32F, flat, &t->occlusion[i], err) &&
             make_target(node, true, PT_RGBA32F, flat, &shaded[LIGHT], err) &&
             make_target(node, wanted[PT_RENDER_NORMAL], PT_RGBA32F, flat, &shaded[NORMAL], err) &&
             make_target(node, wanted[PT_RENDER_ALBEDO], PT_RGBA32F, flat, &shaded[ALBEDO], err);
    }
    /* Half floats are enough for light, and spare a large sheet much time. */
    struct pt_texture_desc desc = {node->size[0], node->size[1], .format = PT_RGBA16F};
    for (int port = 0; ok && port < PT_RENDER_PORTS; port++) {
        struct pt_image *image = &node->values[port].image;
        if (wanted[port] && !image->texture && PORT_FORMS[port].kind == PT_IMAGE_LIGHT)
            ok = (image->texture = pt_texture_create(node->graph->gpu, node->arena, &desc, err)) !=
                 NULL;
    }
    return ok;
}

/* Half the height that is seen at a depth of 1. */
static float half_height(const struct pt_shot *shot)
{
    return shot->span / 2 / (shot->orthographic ? 1 : pt_length(pt_sub(shot->target, shot->eye)));
}

static bool shows_backs(const struct frame *frame, const struct pt_actor *actor)
{
    const struct pt_view *view = frame->view;
    bool cut = pt_box_along(actor->box, view->shot.eye, view->forward).x <= view->shot.near;
    return frame->render->double_sided && (!actor->sealed || cut);
}

static bool draw_actor(const struct frame *frame, const struct pt_actor *actor,
                       struct pt_error *err)
{
    static const float white[4] = {1, 1, 1, 1}, pale[4] = {0.52F, 0.51F, 0.48F, 1};
    const struct pt_render *render = frame->render;
    bool mirrored = frame->view->shot.aspect < 0;
    const float *tint = actor->material.painter.node                ? white
                        : pt_node_given(frame->node, render->color) ? render->color
                        : actor->colored                            ? white
                                                                    : pale;
    const struct pt_vec3 eye = frame->view->shot.eye, forward = frame->view->forward;
    const float texel = 2 * half_height(&frame->view->shot) / (float)render->tile[1];
    const bool flat = frame->view->shot.orthographic;
    const struct pt_pass pass = {
        .shader = "render/mesh.frag",
        .bindings = PT_BINDINGS(
            PT_ARRAY("to_clip", frame->view->world_to_clip, 16), PT_SET("eye", eye.x, eye.y, eye.z),
            PT_SET("forward", forward.x, forward.y, forward.z), PT_ARRAY("tint", tint, 3),
            PT_SET("mirrored", mirrored), PT_SET("round", render->targets.round),
            PT_SET("texel_size", flat ? texel : 0, flat ? 0 : texel),
            PT_SET("material", pt_cast_material_number(&render->cast, actor))),
        .targets = {render->targets.samples},
        .depth = render->targets.depth,

        .cull = shows_backs(frame, actor) ? PT_CULL_NONE
                : mirrored                ? PT_CULL_CLOCKWISE
                                          : PT_CULL_COUNTERCLOCKWISE,
    };
    return pt_actor_draw(actor, frame->gpu, &pass, err);
}

static bool draw_surfaces(const struct frame *frame, struct pt_error *err)
{
    struct pt_render *render = frame->render;
    struct pt_render_targets *targets = &render->targets;
    struct pt_texture *stale = targets->round == LAST_ROUND ? targets->samples : NULL;
    targets->round = targets->round % LAST_ROUND + 1;
    bool ok = pt_clear_targets(frame->gpu, stale, targets->depth, 0, err);
    for (int i = 0; ok && i < render->cast.actor_count; i++)
        ok = draw_actor(frame, &render->cast.actors[i], err);
    const struct pt_easel easel = {.bindings = {frame->easel.bindings[1]}, .depth = targets->masks};
    const struct pt_pass classify = {
        .shader = "render/classify.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("samples", targets->samples, PT_NEAREST),
                                PT_SET("round", targets->round)),
        .clear = true,
    };
    return ok && pt_stopwatch_lap(&render->watch, "geometry", err) &&
           pt_easel_run(&easel, frame->node, &classify, err) &&
           pt_texture_copy(targets->masks, targets->tested_masks, err);
}

/* With several materials, each gets through only to its own texels. */
static bool paint_material(const struct frame *frame, struct pt_easel easel, int index,
                           struct pt_error *err)
{
    const struct pt_render_targets *targets = &frame->render->targets;
    const struct pt_painter *painter = &frame->render->cast.materials[index];
    if (targets->stencil) {
        const struct pt_easel selecting = {.bindings = {easel.bindings[2]},
                                           .depth = targets->stencil};
        const struct pt_pass select = {.shader = "render/select.frag",
                                       .bindings = PT_BINDINGS(PT_SET("material", index + 1)),
                                       .clear = true};
        if (!pt_easel_run(&selecting, frame->node, &select, err))
            return false;
        easel.depth = targets->stencil;
    }
    return painter->node ? painter->paint(painter->node, &easel, err)
                         : pt_easel_run(&easel, frame->node,
                                        &(struct pt_pass){.shader = "render/plain.frag"}, err);
}

/* A depth test spares other texels all work, which a branch does not on every device. */
static bool shade_layer(const struct frame *frame, int layer, struct pt_error *err)
{
    struct pt_render *render = frame->render;
    const struct pt_render_targets *targets = &render->targets;
    struct pt_easel easel = frame->easel;
    easel.bindings[2] = PT_BINDINGS(
        PT_TEXTURE("surface_layer", targets->surfaces[layer], PT_NEAREST),
        PT_TEXTURE("surface_occlusion", targets->occlusion[layer], PT_NEAREST),
        PT_TEXTURE("surface_masks", targets->masks, PT_NEAREST), PT_SET("surface_level", layer));
    easel.depth = targets->tested_masks;
    easel.vertex = "render/layer.vert";
    easel.targets[0] = targets->surfaces[layer];
    const struct pt_pass gather = {
        .shader = "render/gather.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("samples", targets->samples, PT_NEAREST))};
    struct pt_easel unlit = easel;
    unlit.defines = NULL;
    bool ok = pt_easel_run(&unlit, frame->node, &gather, err) &&
              pt_stopwatch_lap(&render->watch, "gather", err);
    unlit.targets[0] = targets->occlusion[layer];
    ok = ok && (!render->occlusion.on || (pt_shadows_accumulate(frame->node, &unlit, err) &&
                                          pt_stopwatch_lap(&render->watch, "occlusion", err)));
    for (int i = 0; i < PT_MATERIAL_OUTPUTS; i++)
        easel.targets[i] = targets->shaded[layer][i];
    for (int i = 0; ok && i < render->cast.material_count; i++)
        ok = paint_material(frame, easel, i, err);
    return ok && pt_stopwatch_lap(&render->watch, "materials", err);
}

static bool draw_overlays(const struct frame *frame, struct pt_error *err)
{
    struct pt_render *render = frame->render;
    const struct pt_input *inputs = render->overlays.items;
    struct pt_easel easel = frame->easel;
    easel.targets[0] = render->targets.overlay;
    easel.depth = render->targets.depth;
    easel.bindings[2] =
        PT_BINDINGS(PT_TEXTURE("surface_layer", render->targets.surfaces[0], PT_NEAREST),
                    PT_TEXTURE("surface_masks", render->targets.masks, PT_NEAREST));
    bool ok =
        !render->overlays.count || pt_clear_targets(frame->gpu, easel.targets[0], NULL, 0, err);
    for (int i = 0; ok && i < render->overlays.count; i++) {
        const struct pt_painter *painter = &inputs[i].value.overlay.painter;
        char stage[128];
        snprintf(stage, sizeof stage, "overlay %s", inputs[i].reference);
        ok = painter->paint(painter->node, &easel, err) &&
             pt_stopwatch_lap(&render->watch, stage, err);
    }
    return ok;
}

/* Runs a pass into the view's cell of a port. */
static bool resolve(const struct frame *frame, int port, const char *defines, struct pt_pass pass,
                    struct pt_error *err)
{
    struct pt_easel easel = frame->easel;
    easel.defines = defines;
    easel.bindings[2] =
        PT_BINDINGS(PT_SET("corner", frame->cell.x, frame->cell.y),
                    PT_TEXTURE("surface_masks", frame->render->targets.masks, PT_NEAREST));
    easel.targets[0] =
        pt_node_image(frame->node, port, PORT_FORMS[port].channels, PORT_FORMS[port].kind, err);
    frame->node->values[port].image.cube = frame->render->cube;
    pass.area = frame->cell;
    return easel.targets[0] && pt_easel_run(&easel, frame->node, &pass, err);
}

static bool resolve_color(const struct frame *frame, struct pt_error *err)
{
    static const struct pt_volume no_fog = {.samples = {2, 2, 2}};
    const struct pt_render *render = frame->render;
    const struct pt_render_targets *targets = &render->targets;
    const struct pt_volume *fog = render->fog.on ? render->fog.input.value.volume : &no_fog;
    char defines[128];
    snprintf(defines, sizeof defines, "%s%s%s%s", targets->overlay ? "OVERLAY " : "",
             render->backdrop.node ? "BACKDROP " : "", render->fog.on ? "FOG " : "",
             render->fog.on ? frame->easel.defines : "");
    const struct pt_pass pass = {
        .shader = "render/resolve.frag",
        .bindings =
            PT_BINDINGS(PT_TEXTURE("first", targets->shaded[0][LIGHT], PT_NEAREST),
                        PT_TEXTURE("second", targets->shaded[1][LIGHT], PT_NEAREST),
                        PT_TEXTURE("first_surface", targets->surfaces[0], PT_NEAREST),
                        PT_TEXTURE("second_surface", targets->surfaces[1], PT_NEAREST),
                        PT_TEXTURE("overlay", targets->overlay, PT_NEAREST), PT_VOLUME("fog", fog)),
    };
    return resolve(frame, PT_RENDER_COLOR, defines, pass, err);
}

static bool resolve_data(const struct frame *frame, int port, struct pt_error *err)
{
    const struct pt_render_targets *targets = &frame->render->targets;
    const int shaded = port == PT_RENDER_NORMAL   ? NORMAL
                       : port == PT_RENDER_ALBEDO ? ALBEDO
                                                  : LIGHT;
    struct pt_texture *const *layers =
        shaded == LIGHT
            ? targets->surfaces
            : (struct pt_texture *[]){targets->shaded[0][shaded], targets->shaded[1][shaded]};
    const struct pt_vec2 range = pt_depth_range(frame->node, frame->view);
    const struct pt_pass pass = {
        .shader = shaded == LIGHT ? "render/resolve_surface.frag" : "render/resolve_shaded.frag",
        .bindings = PT_BINDINGS(
            PT_TEXTURE("first", layers[0], PT_NEAREST), PT_TEXTURE("second", layers[1], PT_NEAREST),
            PT_TEXTURE("first_occlusion", targets->occlusion[0], PT_NEAREST),
            PT_TEXTURE("second_occlusion", targets->occlusion[1], PT_NEAREST),
            PT_SET("range", range.x, range.y), PT_SET("is_normal", port == PT_RENDER_NORMAL),
            PT_SET("is_depth", port == PT_RENDER_DEPTH)),
    };
    bool accumulated = port == PT_RENDER_OCCLUSION && frame->render->occlusion.on;
    return resolve(frame, port, accumulated ? "ACCUMULATED" : NULL, pass, err);
}

static bool draw_view(const struct frame *frame, struct pt_error *err)
{
    const bool *wanted = frame->node->wanted;
    bool ok = draw_surfaces(frame, err);
    for (int layer = 0; ok && layer < PT_RENDER_LAYERS; layer++)
        ok = shade_layer(frame, layer, err);
    ok = ok &&
         (!wanted[PT_RENDER_COLOR] || (draw_overlays(frame, err) && resolve_color(frame, err)));
    for (int port = PT_RENDER_COLOR + 1; ok && port < PT_RENDER_PORTS; port++)
        ok = !wanted[port] || resolve_data(frame, port, err);
    return ok && pt_stopwatch_lap(&frame->render->watch, "resolve", err);
}

#define SET_VECTOR(key, v) PT_SET(key, (v).x, (v).y, (v).z)

static bool draw_cell(struct frame frame, int index, struct pt_error *err)
{
    const int *tile = frame.render->tile, columns = frame.node->size[0] / tile[0];
    const struct pt_view view = pt_view_of(pt_render_shot(frame.node, index));
    const struct pt_shot *shot = &view.shot;
    const float half = half_height(shot);
    frame.view = frame.easel.view = &view;
    frame.cell =
        (struct pt_rect){index % columns * tile[0], index / columns * tile[1], tile[0], tile[1]};
    frame.easel.bindings[1] = PT_BINDINGS(
        PT_ARRAY("view_to_clip", view.world_to_clip, 16), SET_VECTOR("view_eye", shot->eye),
        SET_VECTOR("view_right", view.right), SET_VECTOR("view_up", view.up),
        SET_VECTOR("view_forward", view.forward), PT_SET("view_size", tile[0], tile[1]),
        PT_SET("view_extent", half * shot->aspect, half),
        PT_SET("view_orthographic", shot->orthographic), PT_SET("view_near", shot->near));
    return draw_view(&frame, err);
}

bool pt_render_picture(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    const struct pt_shadows *shadows = &render->sun_shadows;
    const struct pt_texture *diffuse = render->diffuse.value.image.texture;
    const struct pt_texture *specular = render->specular.value.image.texture;
    const float *sun = render->sun.color, power = render->sun.on ? render->sun.intensity : 0;
    char defines[64];
    snprintf(defines, sizeof defines, "%s%s%s", diffuse ? "CUBES " : "",
             shadows->maps ? "SHADOWS " : "", render->occlusion.on ? "ACCUMULATED" : "");
    const struct pt_binding *light =
        PT_BINDINGS(SET_VECTOR("light_direction", render->toward_sun),
                    PT_SET("light_color", power * sun[0], power * sun[1], power * sun[2]),
                    PT_ARRAY("light_sky", render->sky_color, 3),
                    PT_ARRAY("light_ground", render->ground_color, 3),
                    PT_TEXTURE("light_diffuse", diffuse, PT_LINEAR),
                    PT_TEXTURE("light_specular", specular ? specular : diffuse, PT_LINEAR),
                    PT_TEXTURE("light_map", shadows->maps, PT_LINEAR | PT_COMPARE),
                    PT_ARRAY("light_to_map", shadows->maps ? shadows->to_clip[0] : NULL, 16));
    const struct frame frame = {node, render, node->graph->gpu,
                                .easel = {.size = {render->tile[0], render->tile[1]},
                                          .defines = defines,
                                          .bindings = {light}}};
    const int count = pt_view_count(node);
    bool ok = make_targets(node, err);
    for (int i = 0; ok && i < count; i++)
        ok = (count == 1 ||
              pt_progress(node->graph->monitor, "drawing views", (double)i / count, err)) &&
             draw_cell(frame, i, err);
    return ok;
}
