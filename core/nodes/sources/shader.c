/* The user's own shader, in Shadertoy's convention. */
#include "nodes/sources/shader.h"

#include "glsl/shadertoy.h"
#include "graph/parts.h"

#include <stdio.h>

static const struct pt_param params[] = {
    PT_USER_CODE_PARAMS,
    PT_LIST(struct pt_shader, inputs, .absent = "none", .max = PT_CHANNELS,
            .item = PT_ITEM(struct pt_input, .type = PT_PARAM_INPUT, .feedback = true,
                            .absent = "empty"),
            .help = "iChannel0 to iChannel3, or null for an empty one; the node's own name gives "
                    "its last step"),
    PT_BOOL(struct pt_shader, data, .def = "false",
            .help = "the result is numbers with four channels, as a buffer's is, and not colour "
                    "for a screen"),
    PT_INT(struct pt_shader, channels, .absent = "3, or 4 for data", .min = 1, .max = 4,
           .help = "of the result: 1 is red as grey, 2 adds alpha, 3 is RGB and 4 RGBA"),
    PT_LIST(struct pt_shader, edges, .def = "\"wrap\"", .max = PT_CHANNELS,
            .item = PT_ITEM(int, .type = PT_PARAM_CHOICE, .choices = PT_CHOICES("wrap", "clamp"),
                            .absent = "wrap"),
            .help = "what is sampled beyond an input's edges; one for all, or one for each"),
    PT_LIST(struct pt_shader, filter, .def = "\"auto\"", .max = PT_CHANNELS,
            .item = PT_ITEM(int, .type = PT_PARAM_CHOICE,
                            .choices = PT_CHOICES("auto", "linear", "nearest", "mipmap"),
                            .absent = "auto"),
            .help = "likewise; auto is linear, with mips for the calls that name a level, a bias "
                    "or gradients"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "what mainImage gives"}, {0}};

static void find_readers(struct pt_node *node)
{
    struct pt_shader *shader = node->state;
    for (const struct pt_node *reader = node->graph->nodes;
         reader < node->graph->nodes + node->graph->node_count; reader++) {
        for (const struct pt_input *input = reader->inputs; input && reader->type == node->type;
             input = input->next) {
            shader->buffer |= input->node == node && input->delayed;
            shader->watched |=
                input->node == node && !input->delayed && !shader->data && !shader->channels;
            node->animated |= reader == node && input->delayed;
        }
    }
}

static bool follows(const struct pt_shader *shader, const char *uniform)
{
    return pt_user_code_mentions(&shader->code, uniform) &&
           !pt_user_code_uniform(&shader->code, uniform);
}

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct pt_shader *shader = node->state;
    if (!pt_shadertoy_prepare(node, &shader->code, err))
        return false;
    node->animated = follows(shader, "iTime") || follows(shader, "iFrame");
    find_readers(node);
    node->animated |= shader->buffer;
    if (!shader->channels)
        shader->channels = shader->data ? 4 : 3;
    node->memory.kept =
        ((shader->channels > 1 ? 12 : 0) + 16 * shader->buffer) * pt_node_texels(node);
    unsigned pinned;
    pt_channels_prepare(node, &pinned);
    return pt_shadertoy_translate(node->arena, &shader->code, pinned, &shader->translated, err);
}

/* Unless it is a buffer, nothing reads the front while the back is drawn, so one texture serves as
 * both. */
bool pt_shader_make_state(struct pt_node *node, struct pt_error *err)
{
    struct pt_shader *shader = node->state;
    if (!shader->state.front && (shader->state.front = pt_node_texture(node, PT_RGBA32F, err)))
        shader->state.back =
            shader->buffer ? pt_node_texture(node, PT_RGBA32F, err) : shader->state.front;
    return shader->state.back != NULL;
}

/* What the user's code costs is not known, so it is taken to be as heavy as a ray marcher. */
static bool draw_in_parts(struct pt_node *node, const struct pt_pass *pass, struct pt_error *err)
{
    const double texel_cost = 2000;
    const int rows =
        pt_part_size(texel_cost * node->size[0]) / 2 * 2 + 2; /* derivatives take pairs */
    struct pt_pass band = *pass;
    bool ok = true;
    for (int top = 0; ok && top < node->size[1]; top += rows) {
        band.area = (struct pt_rect){0, top, node->size[0], PT_MIN(rows, node->size[1] - top)};
        ok = pt_pass_run(node->graph->gpu, &band, err) &&
             pt_part_done(node, top + rows, node->size[1], err);
    }
    return ok;
}

static bool look_up(const void *context, const char *name, struct pt_binding *found)
{
    const struct pt_node *node = context;
    const struct pt_clock *clock = &node->graph->clock;
    return pt_user_code_look_up(node->state, name, found) ||
           pt_binding_find(
               PT_BINDINGS(PT_SET("iResolution", node->size[0], node->size[1], 1),
                           PT_SET("iSeed", node->seed), PT_SET("iFrame", (double)clock->step),
                           PT_SET("iTime", (double)clock->step * clock->dt),
                           PT_SET("iTimeDelta", clock->dt), PT_SET("iFrameRate", 1 / clock->dt)),
               name, found);
}

static bool draw(struct pt_node *node, struct pt_error *err)
{
    static const char *const names[] = {"iChannel0", "iChannel1", "iChannel2", "iChannel3"};
    struct pt_shader *shader = node->state;
    float sizes[PT_CHANNELS][3];
    struct pt_binding bindings[PT_CHANNELS + 2] = {
        [PT_CHANNELS] = PT_ARRAY("iChannelResolution", *sizes, sizeof sizes / sizeof **sizes)};
    char defines[128];
    for (int i = 0, length = 0; i < PT_CHANNELS; i++) {
        const struct pt_texture *texture = pt_channel_texture(node, &shader->wired[i], err);
        if (!texture)
            return false;
        bindings[i] = (struct pt_binding)PT_TEXTURE(names[i], texture, shader->wired[i].sampling);
        sizes[i][0] = (float)texture->width;
        sizes[i][1] = (float)texture->height;
        sizes[i][2] = 1;
        length += sprintf(defines + length, "CHANNEL%d=sampler%s ", i,
                          texture->shape == PT_TEXTURE_CUBE ? "Cube" : "2D");
    }
    return draw_in_parts(node,
                         &(struct pt_pass){.shader = "sources/shader.frag",
                                           .defines = defines,
                                           .code = &shader->translated,
                                           .targets = {shader->state.back},
                                           .bindings = bindings,
                                           .look_up = look_up,
                                           .context = node},
                         err);
}

/* Six faces in a row may be sampled as a picture or as a cube, and only the compiler can tell which
 * the code does. */
static bool run(struct pt_node *node, struct pt_error *err)
{
    struct pt_shader *shader = node->state;
    bool ok = draw(node, err);
    for (int i = 0;
         !ok && i < PT_CHANNELS && !shader->drawn && !shader->cubes && err->status == PT_BAD_INPUT;
         i++) {
        shader->cubes = pt_channel_is_cube(&shader->wired[i]);
        ok = shader->cubes && draw(node, err);
    }
    shader->drawn = node->graph->clock.step + 1;
    return ok && pt_swap(&shader->state);
}

/* Any other has no state, and only the steps that are looked at need to run. */
static bool step(struct pt_node *node, struct pt_error *err)
{
    return !((const struct pt_shader *)node->state)->buffer || run(node, err);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    return pt_shader_make_state(node, err) && step(node, err);
}

/* Looking waits for the GPU, so it is done only at the first and the last frame. */
static bool watch_alpha(struct pt_node *node, struct pt_error *err)
{
    struct pt_shader *shader = node->state;
    const struct pt_clock *clock = &node->graph->clock;
    const int64_t since = clock->step - clock->first_frame;
    if (!shader->watched ||
        (node->varies && since && since != (int64_t)(clock->frames - 1) * clock->steps_per_frame))
        return true;
    float *texels = pt_alloc(node->arena, pt_texture_bytes(shader->state.front), 1, err);
    if (!texels || !pt_texture_read(shader->state.front, texels, err))
        return false;
    for (size_t i = 0; i < (size_t)pt_node_texels(node); i++)
        shader->watched &= texels[4 * i + 3] == 1;
    pt_free(texels);
    if (!shader->watched)
        pt_say(node->graph->monitor, PT_WARNING, node->place,
               "the shader that reads \"%s\" gets an alpha of 1, and not the one that it writes; "
               "for a buffer set \"data\": true, or else \"channels\"",
               node->name);
    return true;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct pt_shader *shader = node->state;
    struct pt_texture *result = pt_node_image(node, port, shader->channels,
                                              shader->data ? PT_IMAGE_DATA : PT_IMAGE_SRGB, err);
    return result && (shader->buffer || run(node, err)) && watch_alpha(node, err) &&
           pt_shader_flip(shader->state.front, result, shader->channels, err);
}

const struct pt_node_type pt_shader = {
    .name = "shader",
    .summary = "your own GLSL, as Shadertoy runs it",
    .description = "The code defines mainImage, with y running upward. It has Shadertoy's "
                   "uniforms, which \"uniforms\" can set, and the uint iSeed. "
                   "It runs once with iFrame 0 before the first step, so after n steps iFrame is "
                   "n. Shaders may read each other in a cycle, as buffers do: "
                   "one that stands later in the preset gives its last step, which starts as "
                   "zeros. Other inputs give the numbers that a PNG of them would hold. "
                   "#include takes your own files, or \"lib/noise.glsl\" for the noise library. On "
                   "llvmpipe, loops stop silently after about 65,000 rounds in one texel and step.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct pt_shader),
    .texel_bytes = 16 + 4,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
