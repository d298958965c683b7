/* A shader's iChannel0 to iChannel3. */
#include "nodes/sources/shader.h"

#include "glsl/webgl.h"

/* One value serves all the channels. */
static int choice_for(const struct pt_list *list, int index)
{
    index = list->count == 1 ? 0 : index;
    return index < list->count ? ((const int *)list->items)[index] : 0;
}

void pt_channels_prepare(struct pt_node *node, unsigned *pinned)
{
    struct pt_shader *shader = node->state;
    const bool asked = pt_glsl_asks_for_mips(shader->code.source.text);
    const struct pt_input *inputs = shader->inputs.items;
    *pinned = 0;
    for (int i = 0; i < PT_CHANNELS; i++) {
        struct pt_channel *channel = &shader->wired[i];
        const int filter = choice_for(&shader->filter, i);
        const bool mips = filter == PT_FILTER_MIPMAP || (filter == PT_FILTER_AUTO && asked);
        char name[] = {'i', 'C', 'h', 'a', 'n', 'n', 'e', 'l', (char)('0' + i), '\0'};
        channel->input = i < shader->inputs.count && inputs[i].node ? &inputs[i] : NULL;
        channel->sampling = (choice_for(&shader->edges, i) ? 0 : PT_WRAP) |
                            (filter == PT_FILTER_NEAREST ? PT_NEAREST : PT_LINEAR) |
                            (mips && channel->input ? PT_MIPS : 0);
        *pinned |= (unsigned)(asked && !(filter == PT_FILTER_MIPMAP && channel->input)) << i;
        if (channel->input && (!channel->input->delayed || mips))
            node->memory.kept += 16 * pt_node_texels(channel->input->node);
        if (!channel->input && pt_user_code_mentions(&shader->code, name))
            pt_say(node->graph->monitor, PT_WARNING, pt_user_code_place(&shader->code, name),
                   "%s is used but not wired, so it is black; name a node as item %d of \"inputs\"",
                   name, i);
    }
}

bool pt_channel_is_cube(const struct pt_channel *channel)
{
    const struct pt_texture *texture = channel->input ? channel->input->value.image.texture : NULL;
    return texture && texture->width == 6 * texture->height;
}

bool pt_shader_flip(const struct pt_texture *from, struct pt_texture *to, int channels,
                    struct pt_error *err)
{
    return pt_pass_run(
        from->gpu,
        &(struct pt_pass){.shader = "sources/shader_flip.frag",
                          .targets = {to},
                          .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST),
                                                  PT_SET("channels", channels))},
        err);
}

static bool copy(const struct pt_channel *channel, const struct pt_texture *from,
                 struct pt_error *err)
{
    struct pt_texture *to = channel->copy;
    if (to->shape != PT_TEXTURE_CUBE && !channel->input->delayed)
        return pt_shader_flip(from, to, 4, err);
    bool ok = true;
    for (int face = 0; ok && face < to->depth; face++)
        ok = pt_pass_run(
            from->gpu,
            &(struct pt_pass){.shader = "sources/shader_face.frag",
                              .targets = {to},
                              .layer = face,
                              .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST),
                                                      PT_SET("face", face))},
            err);
    return ok;
}

static const struct pt_texture *last_step_of(struct pt_node *source, struct pt_error *err)
{
    const struct pt_shader *shader = source->state;
    if (!pt_shader_make_state(source, err))
        return NULL;
    return shader->drawn > source->graph->clock.step ? shader->state.back : shader->state.front;
}

const struct pt_texture *pt_channel_texture(struct pt_node *node, struct pt_channel *channel,
                                            struct pt_error *err)
{
    const struct pt_input *input = channel->input;
    if (!input)
        return node->graph->black;
    const bool mips = channel->sampling & PT_MIPS,
               cube = ((const struct pt_shader *)node->state)->cubes && pt_channel_is_cube(channel);
    const struct pt_texture *source =
        input->delayed ? last_step_of(input->node, err) : input->value.image.texture;
    if (!source || (input->delayed && !mips))
        return source;
    if (channel->copy && (channel->copy->shape == PT_TEXTURE_CUBE) == cube && !input->delayed &&
        channel->stamp == input->stamp)
        return channel->copy;
    const int width = cube ? source->height : source->width;
    const struct pt_texture_desc desc = {.width = width,
                                         .height = source->height,
                                         .depth = cube ? 6 : 1,
                                         .format = PT_RGBA32F,
                                         .shape = cube ? PT_TEXTURE_CUBE : PT_TEXTURE_2D,
                                         .levels =
                                             mips ? pt_full_mip_count(width, source->height) : 1};
    if (!channel->copy || channel->copy->shape != desc.shape) {
        pt_free(channel->copy);
        channel->copy = pt_texture_create(source->gpu, node->arena, &desc, err);
    }
    channel->stamp = input->stamp;
    return channel->copy && copy(channel, source, err) &&
                   (!mips || pt_texture_make_mips(channel->copy, err))
               ? channel->copy
               : NULL;
}
