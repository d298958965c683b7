#include "render/targets.h"

static const struct {
    int channels, bytes;
    enum pt_image_kind kind;
} PORT_FORMS[] = {
    [PT_RENDER_COLOR] = {4, 8, PT_IMAGE_LIGHT},    [PT_RENDER_NORMAL] = {4, 16, PT_IMAGE_NORMAL},
    [PT_RENDER_DEPTH] = {1, 4, PT_IMAGE_DATA},     [PT_RENDER_ALBEDO] = {4, 8, PT_IMAGE_LIGHT},
    [PT_RENDER_OCCLUSION] = {1, 4, PT_IMAGE_DATA},
};

double pt_targets_bytes(const struct pt_node *node)
{
    enum { SAMPLES = 4, VECTOR = 16, PAIR = 8, DEPTH = 4 };
    const struct pt_render *render = node->state;
    const bool *wanted = node->wanted;
    const int sample = VECTOR + DEPTH + (render->overlays.count ? PAIR : 0);
    const int layer = VECTOR * (2 + wanted[PT_RENDER_NORMAL] + wanted[PT_RENDER_ALBEDO]) +
                      (render->occlusion.on ? PAIR : 0);
    int ports = -(int)sizeof(float); /* the graph counts one grey image by itself */
    for (int port = 0; port < PT_RENDER_PORTS; port++)
        ports += wanted[port] * PORT_FORMS[port].bytes;
    return (double)render->tile[0] * render->tile[1] *
               (SAMPLES * sample + 2 * DEPTH + PT_RENDER_LAYERS * layer) +
           ports * pt_node_texels(node);
}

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

static bool make_port(struct pt_node *node, int port, struct pt_error *err)
{
    const struct pt_render *render = node->state;
    struct pt_image *image = &node->values[port].image;
    image->cube = render->cube;
    /* Half floats are enough for light, and spare a large sheet much time. */
    if (!image->texture && PORT_FORMS[port].kind == PT_IMAGE_LIGHT &&
        !(image->texture = pt_node_texture(node, PT_RGBA16F, err)))
        return false;
    return pt_node_image(node, port, PORT_FORMS[port].channels, PORT_FORMS[port].kind, err) != NULL;
}

bool pt_targets_make(struct pt_node *node, struct pt_error *err)
{
    struct pt_render *render = node->state;
    struct pt_render_targets *t = &render->targets;
    const bool *wanted = node->wanted;
    const enum pt_texture_shape many = PT_TEXTURE_MULTISAMPLE, flat = PT_TEXTURE_2D;
    bool ok = make_target(node, true, PT_RGBA32F, many, &t->samples, err) &&
              make_target(node, true, PT_DEPTH32F, many, &t->depth, err) &&
              make_target(node, render->overlays.count, PT_RGBA16F, many, &t->overlay, err) &&
              make_target(node, true, PT_DEPTH32F, flat, &t->masks, err) &&
              make_target(node, true, PT_DEPTH32F, flat, &t->tested_masks, err) &&
              make_target(node, render->draw_list.material_count > 1, PT_DEPTH32F, flat,
                          &t->stencil, err);
    for (int i = 0; ok && i < PT_RENDER_LAYERS; i++) {
        struct pt_texture **shaded = t->shaded[i];
        ok = make_target(node, true, PT_RGBA32F, flat, &t->surfaces[i], err) &&
             make_target(node, render->occlusion.on, PT_RG32F, flat, &t->occlusion[i], err) &&
             make_target(node, true, PT_RGBA32F, flat, &shaded[PT_SHADED_LIGHT], err) &&
             make_target(node, wanted[PT_RENDER_NORMAL], PT_RGBA32F, flat,
                         &shaded[PT_SHADED_NORMAL], err) &&
             make_target(node, wanted[PT_RENDER_ALBEDO], PT_RGBA32F, flat,
                         &shaded[PT_SHADED_ALBEDO], err);
    }
    for (int port = 0; ok && port < PT_RENDER_PORTS; port++)
        ok = !wanted[port] || make_port(node, port, err);
    return ok;
}

bool pt_targets_clear(struct pt_gpu *gpu, struct pt_texture *target, struct pt_texture *depth,
                      int layer, struct pt_error *err)
{
    struct pt_pass nothing = {.vertex = "gpu/cover.vert",
                              .targets = {target},
                              .depth = depth,
                              .layer = layer,
                              .clear = true};
    return pt_pass_run(gpu, &nothing, err);
}
