/* Blends images into a loop. A plain cross-fade would show two faint pictures through each other.
 * So each spot has its own moment to change, from a smooth pattern that is carried along by the
 * simulation's motion: a puff of smoke changes once, as it travels. What contrast the mix still
 * loses is measured and given back, after Heitz and Neyret, "High-Performance By-Example Noise
 * using a Histogram-Preserving Blending Operator" (2018). */
#include "bake/job.h"
#include "bake/loop.h"
#include "graph/graph.h"

/* Texels across the pattern of moments, and across the table of contrast. */
enum { MOMENTS_SIDE = 64, CONTRAST_SIDE = 8 };

struct blending {
    struct pt_input motion; /* without a node if nothing behind the output has any */
    struct pt_pair moments;
    struct pt_texture *mean, *gain;
};

/* The latest node behind `node` that offers its motion. */
static bool find_motion(struct pt_node *node, struct pt_input *motion, struct pt_error *err)
{
    struct pt_graph *graph = node->graph;
    bool *behind = PT_NEW(graph->gpu_arena, bool, graph->node_count, err);
    if (!behind)
        return false;
    behind[node - graph->nodes] = true;
    for (int i = graph->node_count - 1; i >= 0 && !motion->node; i--) {
        struct pt_node *source = graph->order[i];
        if (!behind[source - graph->nodes])
            continue;
        if ((motion->port = pt_port_find(source->type, "motion")) >= 0)
            motion->node = source;
        for (const struct pt_input *input = source->inputs; input; input = input->next)
            behind[input->node - graph->nodes] = true;
    }
    return true;
}

static struct pt_texture *make(struct pt_graph *graph, int width, int height, enum pt_format format,
                               struct pt_error *err)
{
    struct pt_texture_desc desc = {width, height, .format = format, .grey = true};
    return pt_texture_create(graph->gpu, graph->gpu_arena, &desc, err);
}

static bool keep(struct pt_output *output, const struct pt_value *value, struct pt_value *kept,
                 struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    const struct pt_texture *texture = value->image.texture;
    if (value->image.next_tile)
        return pt_refuse(err, output->from.place, "UDIM tiles cannot be blended into a loop");
    bool coarse = output->encoding.bits == 8; /* half floats hold all that the file will */
    enum pt_format format = value->image.channels == 1 ? PT_R32F : coarse ? PT_RGBA16F : PT_RGBA32F;
    kept->image = value->image;
    return (kept->image.texture = make(graph, texture->width, texture->height, format, err)) &&
           pt_pass_run(graph->gpu,
                       &(struct pt_pass){
                           .shader = "gpu/copy.frag",
                           .targets = {kept->image.texture},
                           .bindings = PT_BINDINGS(PT_TEXTURE("image", texture, PT_NEAREST)),
                       },
                       err);
}

static bool move_moments(struct pt_graph *graph, struct blending *blending, const char *defines,
                         struct pt_error *err)
{
    const struct pt_texture *motion = blending->motion.value.image.texture;
    return pt_pass_run(
               graph->gpu,
               &(struct pt_pass){
                   .shader = "bake/loop_moments.frag",
                   .defines = defines,
                   .targets = {blending->moments.back},
                   .bindings = PT_BINDINGS(
                       PT_TEXTURE("moments", blending->moments.front, PT_LINEAR | PT_WRAP),
                       PT_TEXTURE("motion", motion, PT_LINEAR), PT_SET("side", MOMENTS_SIDE),
                       PT_SET("steps", graph->clock.steps_per_frame)),
               },
               err) &&
           pt_swap(&blending->moments);
}

static bool begin(struct pt_output *output, const struct pt_image *image, struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    struct blending *blending = output->loop->state =
        PT_NEW(graph->gpu_arena, struct blending, 1, err);
    struct pt_image *blended = &output->loop->blended.image;
    *blended = *image;
    blended->verbatim = false;
    return blending && find_motion(output->from.node, &blending->motion, err) &&
           (blended->texture =
                make(graph, image->texture->width, image->texture->height, PT_RGBA32F, err)) &&
           (blending->mean = make(graph, CONTRAST_SIDE, CONTRAST_SIDE, PT_RGBA32F, err)) &&
           (blending->gain = make(graph, CONTRAST_SIDE, CONTRAST_SIDE, PT_R32F, err)) &&
           (blending->moments.front = make(graph, MOMENTS_SIDE, MOMENTS_SIDE, PT_R32F, err)) &&
           (blending->moments.back = make(graph, MOMENTS_SIDE, MOMENTS_SIDE, PT_R32F, err)) &&
           move_moments(graph, blending, "BEGIN", err);
}

static bool blend(struct pt_output *output, const struct pt_value *value,
                  const struct pt_value *kept, float share, struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    const struct pt_image *image = &value->image;
    if (!output->loop->state && !begin(output, image, err))
        return false;
    struct blending *blending = output->loop->state;
    const struct pt_binding *bindings =
        PT_BINDINGS(PT_TEXTURE("from", image->texture, PT_NEAREST),
                    PT_TEXTURE("to", kept->image.texture, PT_NEAREST),
                    PT_TEXTURE("moments", blending->moments.front, PT_LINEAR | PT_WRAP),
                    PT_TEXTURE("mean", blending->mean, PT_LINEAR | PT_WRAP),
                    PT_TEXTURE("gain", blending->gain, PT_LINEAR | PT_WRAP), PT_SET("share", share),
                    PT_SET("side", CONTRAST_SIDE), PT_SET("weighted", pt_image_is_color(image)),
                    PT_SET("normal", image->kind == PT_IMAGE_NORMAL),
                    PT_SET("plain", image->kind == PT_IMAGE_MOTION));
    struct pt_pass measure = {"bake/loop_contrast.frag", .bindings = bindings,
                              .targets = {blending->mean, blending->gain}};
    struct pt_pass mix = {"bake/loop_mix.frag", .bindings = bindings,
                          .targets = {output->loop->blended.image.texture}};
    return pt_pass_run(graph->gpu, &measure, err) && pt_pass_run(graph->gpu, &mix, err) &&
           (!blending->motion.node ||
            (pt_graph_pull(&blending->motion, err) && move_moments(graph, blending, NULL, err)));
}

const struct pt_blender pt_image_blender = {keep, blend};
