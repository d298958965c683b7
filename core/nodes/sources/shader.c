/* The user's own shader, in Shadertoy's convention. There y runs upward, so the state and the
 * inputs are kept upside down, and the result is turned back. */
#include "glsl/user_code.h"
#include "graph/parts.h"

enum { CHANNELS = 4 };

struct shader {
    struct pt_user_code code;
    struct pt_list inputs;
    bool data;
    int channels, edges, filter;

    bool feedback;
    struct pt_pair state;
    struct pt_texture *flipped[CHANNELS];
    uint64_t flipped_stamps[CHANNELS];
};

static const struct pt_param params[] = {
    PT_USER_CODE_PARAMS,
    PT_LIST(struct shader, inputs, .absent = "none", .max = CHANNELS,
            .item = PT_ITEM(struct pt_input, .type = PT_PARAM_INPUT, .feedback = true),
            .help = "iChannel0 to iChannel3; the node's own name means its last step"),
    PT_BOOL(struct shader, data, .def = "false",
            .help = "the result is data, and not colour as a screen would show it"),
    PT_INT(struct shader, channels, .absent = "3, or 4 for data", .min = 1, .max = 4,
           .help = "of the result: 1 is red as grey, 2 adds alpha, 3 is RGB and 4 RGBA"),
    PT_CHOICE(struct shader, edges, .def = "\"wrap\"", .choices = PT_CHOICES("wrap", "clamp"),
              .help = "what texture() finds beyond an input's edges"),
    PT_CHOICE(struct shader, filter, .def = "\"linear\"",
              .choices = PT_CHOICES("linear", "nearest"),
              .help = "what texture() finds between an input's texels"),
    {0},
};

static const struct pt_port ports[] = {{"image", PT_VALUE_IMAGE, "what mainImage gives"}, {0}};

static bool prepare(struct pt_node *node, struct pt_error *err)
{
    struct shader *shader = node->state;
    if (!pt_user_code_prepare(node, &shader->code, "void mainImage(out vec4 color, in vec2 coord)",
                              err))
        return false;
    if (!shader->channels)
        shader->channels = shader->data ? 4 : 3;
    node->memory.kept = (shader->channels > 1 ? 12 : 0) * pt_node_texels(node);
    for (const struct pt_input *input = node->inputs; input; input = input->next) {
        /* The state's second texture, or a flipped copy. */
        if (input->node != node || !shader->feedback)
            node->memory.kept += 16 * pt_node_texels(input->node);
        shader->feedback |= input->node == node;
    }
    node->animated = shader->feedback || pt_user_code_mentions(&shader->code, "iTime") ||
                     pt_user_code_mentions(&shader->code, "iFrame");
    return true;
}

static bool flip(struct pt_node *node, const struct pt_texture *from, struct pt_texture *to,
                 int channels, struct pt_error *err)
{
    return pt_node_run(node,
                       &(struct pt_pass){
                           .shader = "sources/shader_flip.frag",
                           .targets = {to},
                           .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST),
                                                   PT_SET("channels", channels)),
                       },
                       err);
}

static const struct pt_texture *channel(struct pt_node *node, int index, struct pt_error *err)
{
    struct shader *shader = node->state;
    if (index >= shader->inputs.count)
        return node->graph->black;
    const struct pt_input *input = (const struct pt_input *)shader->inputs.items + index;
    if (input->node == node)
        return shader->state.front;
    const struct pt_texture *source = input->value.image.texture;
    struct pt_texture **flipped = &shader->flipped[index];
    struct pt_texture_desc desc = {source->width, source->height, .format = PT_RGBA32F};
    if (!*flipped && !(*flipped = pt_texture_create(node->graph->gpu, node->arena, &desc, err)))
        return NULL;
    if (shader->flipped_stamps[index] != input->stamp && !flip(node, source, *flipped, 4, err))
        return NULL;
    shader->flipped_stamps[index] = input->stamp;
    return *flipped;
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

static bool run(struct pt_node *node, struct pt_error *err)
{
    struct shader *shader = node->state;
    const struct pt_texture *channels[CHANNELS];
    float sizes[CHANNELS][3];
    for (int i = 0; i < CHANNELS; i++) {
        if (!(channels[i] = channel(node, i, err)))
            return false;
        sizes[i][0] = (float)channels[i]->width;
        sizes[i][1] = (float)channels[i]->height;
        sizes[i][2] = 1;
    }
    const struct pt_clock *clock = &node->graph->clock;
    unsigned how = (shader->edges ? 0 : PT_WRAP) | (shader->filter ? PT_NEAREST : PT_LINEAR);
    return draw_in_parts(
               node,
               &(struct pt_pass){
                   .shader = "sources/shader.frag",
                   .code = &shader->code.source,
                   .targets = {shader->state.back},
                   .bindings = PT_BINDINGS(
                       PT_SET("iResolution", node->size[0], node->size[1], 1),
                       PT_SET("iSeed", node->seed), PT_SET("iFrame", (double)clock->step),
                       PT_SET("iTime", (double)clock->step * clock->dt),
                       PT_SET("iTimeDelta", clock->dt), PT_SET("iFrameRate", 1 / clock->dt),
                       PT_TEXTURE("iChannel0", channels[0], how),
                       PT_TEXTURE("iChannel1", channels[1], how),
                       PT_TEXTURE("iChannel2", channels[2], how),
                       PT_TEXTURE("iChannel3", channels[3], how),
                       PT_ARRAY("iChannelResolution", *sizes, sizeof sizes / sizeof **sizes)),
                   .look_up = pt_user_code_look_up,
                   .context = &shader->code,
               },
               err) &&
           pt_swap(&shader->state);
}

/* Without feedback there is no state, and only the steps that are looked at need to run. */
static bool step(struct pt_node *node, struct pt_error *err)
{
    const struct shader *shader = node->state;
    return !shader->feedback || run(node, err);
}

static bool start(struct pt_node *node, struct pt_error *err)
{
    struct shader *shader = node->state;
    if (shader->feedback)
        return pt_node_pair(node, PT_RGBA32F, &shader->state, err) && run(node, err);
    /* Nothing reads the front while the back is drawn, so one texture serves as both. */
    shader->state.front = shader->state.back = pt_node_texture(node, PT_RGBA32F, err);
    return shader->state.front != NULL;
}

static bool produce(struct pt_node *node, int port, struct pt_error *err)
{
    struct shader *shader = node->state;
    struct pt_texture *result = pt_node_image(node, port, shader->channels,
                                              shader->data ? PT_IMAGE_DATA : PT_IMAGE_SRGB, err);
    return result && (shader->feedback || run(node, err)) &&
           flip(node, shader->state.front, result, shader->channels, err);
}

const struct pt_node_type pt_shader = {
    .name = "shader",
    .summary = "your own GLSL, in Shadertoy's convention",
    .description =
        "The code defines mainImage, with y running upward, and may use iResolution, iTime, "
        "iTimeDelta, iFrame, iFrameRate, iChannel0 to iChannel3, iChannelResolution and the uint "
        "iSeed; iMouse and iDate are zero. It runs once with iFrame 0 before the first step, so "
        "after n steps iFrame is n. Feedback starts as zeros and reads back the very floats that "
        "were written. Other inputs give the numbers that a PNG of them would hold. The line "
        "#include \"lib/noise.glsl\" brings in the noise library. On llvmpipe, loops stop silently "
        "after about 65,000 rounds in one texel and step.",
    .params = params,
    .ports = ports,
    .state_size = sizeof(struct shader),
    .texel_bytes = 16 + 4,
    .prepare = prepare,
    .start = start,
    .step = step,
    .produce = produce,
};
