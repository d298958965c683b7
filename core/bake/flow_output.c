#include "bake/flow_output.h"

#include "bake/job.h"
#include "graph/graph.h"
#include "imaging/optical_flow.h"

struct pt_flow_output {
    struct pt_pyramid first, recent[2];
    const struct pt_pyramid *before;
    struct pt_optical_flow work;
    struct pt_image motion;
};

bool pt_flow_output_needs(const struct pt_output *output, int frame)
{
    const int frames = output->job->preset->settings.frames;
    if (!output->encoding.optical_flow || frame < 0 || frame > frames)
        return false;
    return output->every_frame || frame == output->frame || frame == output->frame + 1 ||
           (!frame && output->loop);
}

/* A node that knows its own motion knows how far that can go. */
static bool begin(struct pt_output *output, const struct pt_image *image, struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    if (image->next_tile || image->cube || image->kind == PT_IMAGE_MOTION)
        return pt_refuse(err, output->from.place,
                         "\"optical_flow\" follows a plain picture, but \"%s\" is %s",
                         output->from.reference,
                         image->next_tile ? "several tiles"
                         : image->cube    ? "a cube map"
                                          : "motion already");
    struct pt_input own = {.node = output->from.node,
                           .port = pt_port_find(output->from.node->type, "motion")};
    if ((own.port >= 0 && !pt_graph_pull(&own, err)) ||
        !(output->flow = PT_NEW(graph->gpu_arena, struct pt_flow_output, 1, err)))
        return false;
    const struct pt_texture_desc desc = {
        .width = image->texture->width, .height = image->texture->height, .format = PT_RGBA32F};
    const float reach = own.value.image.reach;
    output->flow->motion = (struct pt_image){
        .texture = pt_texture_create(graph->gpu, graph->gpu_arena, &desc, err),
        .channels = 3,
        .kind = PT_IMAGE_MOTION,
        .measured = own.port < 0 || own.value.image.measured,
        .reach = reach > 0 ? reach : PT_USUAL_FLOW_REACH / (float)graph->clock.steps_per_frame};
    return output->flow->motion.texture != NULL;
}

bool pt_flow_output_take(struct pt_output *output, int frame, struct pt_image *image,
                         struct pt_error *err)
{
    const struct pt_graph *graph = &output->job->preset->graph;
    if (!output->flow && !begin(output, image, err))
        return false;
    struct pt_flow_output *flow = output->flow;
    /* The last frames of a blended loop lead to frame 0, and not to what the nodes go on to. */
    const bool closes = output->loop && frame == graph->clock.frames;
    struct pt_pyramid *now = closes || !frame ? &flow->first : &flow->recent[frame % 2];
    const bool ok =
        (closes || pt_pyramid_fill(graph->gpu_arena, now, image, err)) &&
        (!flow->before ||
         pt_optical_flow_find(graph->gpu_arena, &flow->work, flow->before, now,
                              1.0 / graph->clock.steps_per_frame, flow->motion.texture, err));
    flow->before = now;
    *image = flow->motion;
    return ok;
}

void pt_warn_if_clipped(const struct pt_output *output)
{
    const double tolerated = 0.01;
    if (output->encoding.most_clipped > tolerated)
        pt_say(output->job->preset->graph.monitor, PT_WARNING, output->place,
               "in a frame of \"%s\", %.0f%% of the vectors are longer than the file can hold; "
               "raise \"motion_scale\"",
               output->path, 100 * output->encoding.most_clipped);
}
