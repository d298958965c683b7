#include "imaging/filter.h"

#include "imaging/gaussian.h"
#include "imaging/resample.h"

#include <assert.h>

enum { MAX_BINDINGS = 16 };

struct pt_texture *pt_filter_target(struct pt_node *node, const struct pt_image *like,
                                    struct pt_error *err)
{
    node->values[0].image.reach = like->reach;
    node->values[0].image.cube = like->cube;
    return pt_node_image(node, 0, like->channels, like->kind, err);
}

bool pt_filter_draw(struct pt_node *node, const struct pt_image *like, const struct pt_pass *pass,
                    struct pt_error *err)
{
    struct pt_binding bindings[MAX_BINDINGS + 1] = {PT_SET("kind", like->kind),
                                                    PT_SET("reach", like->reach)};
    for (int i = 0; pass->bindings && pass->bindings[i].name; i++) {
        assert(i + 2 < MAX_BINDINGS);
        bindings[i + 2] = pass->bindings[i];
    }
    struct pt_pass whole = *pass;
    whole.bindings = bindings;
    whole.targets[0] = pt_filter_target(node, like, err);
    return whole.targets[0] && pt_node_run(node, &whole, err);
}

bool pt_filter_draw_with_blur(struct pt_node *node, const struct pt_input *input, float radius,
                              bool wrap, const struct pt_image *like, const char *shader,
                              struct pt_error *err)
{
    const struct pt_image *image = &input->value.image;
    struct pt_texture_desc desc = {node->size[0], node->size[1], .grey = true,
                                   .format = image->channels == 1 ? PT_R32F : PT_RGBA32F};
    struct pt_texture *blurred = pt_texture_create(node->graph->gpu, node->arena, &desc, err);
    struct pt_pass pass = {shader,
                           .bindings = PT_BINDINGS(PT_TEXTURE("blurred", blurred, PT_NEAREST))};
    bool ok = blurred && pt_filter_needs_flat(node, input, err) &&
              pt_blur_image(image, blurred, (float[]){radius, radius}, wrap, err) &&
              pt_filter_draw(node, like, &pass, err);
    pt_free(blurred);
    return ok;
}

bool pt_filter_prepare_blur(struct pt_node *node, struct pt_error *err)
{
    (void)err;
    node->memory.scratch = sizeof(float) * pt_node_texels(node);
    return true;
}

bool pt_filter_needs_flat(const struct pt_node *node, const struct pt_input *input,
                          struct pt_error *err)
{
    return !input->value.image.cube ||
           pt_refuse(err, input->place,
                     "\"%s\" is a cube map, and %s would mix its faces; filter the image that it "
                     "is made from",
                     input->reference, node->type->name);
}

const struct pt_texture *pt_filter_fit(struct pt_node *node, const struct pt_input *input,
                                       bool wrap, struct pt_texture **fitted, struct pt_error *err)
{
    const struct pt_image *image = &input->value.image;
    if (!input->node)
        return node->graph->black;
    if (image->texture->width == node->size[0] && image->texture->height == node->size[1])
        return image->texture;
    if (!*fitted && !(*fitted = pt_node_texture(node, PT_RGBA32F, err)))
        return NULL;
    struct pt_resampling how = {PT_KERNEL_CUBIC, .wrap = wrap,
                                .premultiply = pt_image_is_color(image), .restore = image};
    return pt_resample(image->texture, *fitted, &how, err) ? *fitted : NULL;
}
