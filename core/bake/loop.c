#include "bake/loop.h"

#include "bake/job.h"

/* A system that takes longer than this to forget its start is blended instead. */
enum { MAX_SETTLING_STEPS = 20000 };

static const struct pt_blender *blender_for(const struct pt_output *output)
{
    enum pt_value_type type = output->writer->takes;
    return type == PT_VALUE_IMAGE  ? &pt_image_blender
           : type == PT_VALUE_MESH ? &pt_mesh_blender
                                   : NULL;
}

bool pt_loop_plan(struct pt_output *output, struct pt_error *err)
{
    struct pt_graph *graph = &output->job->preset->graph;
    struct pt_clock *clock = &graph->clock;
    const struct pt_node *node = output->from.node;
    if (!clock->period || clock->frames == 1 || !node->varies)
        return true;
    int64_t lead = node->settle_with_inputs;
    if (lead == PT_NEVER ||
        lead > PT_MAX(MAX_SETTLING_STEPS, output->job->preset->settings.steps)) {
        if (!blender_for(output))
            return pt_refuse(err, output->from.place,
                             "\"%s\" never repeats, and only images and meshes can be blended into "
                             "a loop; draw it into an image, or turn \"loop\" off",
                             output->from.reference);
        if (!(output->loop = PT_NEW(output->job->arena, struct pt_loop, 1, err)))
            return false;
        output->loop->overlap = PT_MIN(clock->frames / 2, PT_MAX_OVERLAP);
        lead = (int64_t)output->loop->overlap * clock->steps_per_frame;
    }
    clock->first_frame = PT_MAX(clock->first_frame, lead);
    pt_say(graph->monitor, PT_DETAIL, output->place, "\"%s\" loops %s, after at least %lld steps",
           output->from.reference, output->loop ? "by blending" : "exactly", (long long)lead);
    return true;
}

int pt_loop_overlap(const struct pt_output *output)
{
    return output->loop ? output->loop->overlap : 0;
}

bool pt_loop_needs(const struct pt_output *output, int frame)
{
    int overlap = pt_loop_overlap(output), frames = output->job->preset->settings.frames;
    return frame < 0 ? frame >= -overlap : frame >= frames - overlap && frame < frames;
}

bool pt_loop_take(struct pt_output *output, int frame, struct pt_value *value, struct pt_error *err)
{
    struct pt_loop *loop = output->loop;
    if (frame < 0)
        return blender_for(output)->keep(output, value, &loop->kept[frame + loop->overlap], err);
    int index = frame + loop->overlap - output->job->preset->settings.frames;
    float share = (float)(index + 1) / (float)(loop->overlap + 1);
    if (!blender_for(output)->blend(output, value, &loop->kept[index], share, err))
        return false;
    *value = loop->blended;
    return true;
}
