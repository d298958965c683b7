/* All of a mesh's frames as one GLB with morph animation. */
#include "bake/job.h"
#include "bake/maps.h"
#include "bake/recording.h"
#include "formats/glb_morph.h"

struct morphing {
    bool animation, double_sided;
    struct pt_mesh_clip clip;
    struct pt_glb_options options;
};

static const struct pt_param params[] = {
    PT_BOOL(struct morphing, animation, .required = true,
            .help = "true writes all frames into the one file"),
    PT_DOUBLE_SIDED(struct morphing),
    {0},
};

static bool plan(struct pt_output *output, struct pt_error *err)
{
    int frames = output->job->preset->settings.frames;
    return (frames >= 2 && frames <= PT_GLB_MAX_FRAMES) ||
           pt_refuse(err, output->place,
                     "a morph animation has from 2 to %d \"frames\", not %d; %s", PT_GLB_MAX_FRAMES,
                     frames, frames < 2 ? "set more" : "use fewer, or a \"vat\" output");
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct morphing *morphing = output->state;
    return pt_record(output, &morphing->clip, value->model.mesh, frame, err) &&
           (frame > 0 || pt_maps_embed(output, output->job->preset->graph.gpu_arena, &value->model,
                                       &morphing->options, err));
}

static bool finish(struct pt_output *output, struct pt_error *err)
{
    struct morphing *morphing = output->state;
    struct pt_glb_options *options = &morphing->options;
    options->name = output->job->name;
    options->double_sided = morphing->double_sided;
    options->clip = &morphing->clip;
    struct pt_staged *file = pt_output_open(output, output->path, 0, 0, err);
    return file && pt_stage_close(
                       file, pt_glb_write(file->stream, &morphing->clip.rest, options, err), err);
}

const struct pt_writer pt_animation_writer = {
    .name = "animation",
    .summary = "all frames of a mesh as one GLB with morph animation",
    .description = "The mesh is frame 0, with that frame's maps and colours, and each later frame "
                   "is a morph target of positions and normals. The triangles may not change.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".glb"),
    .key = "animation",
    .gathers = true,
    .params = params,
    .state_size = sizeof(struct morphing),
    .plan = plan,
    .write = write_frame,
    .finish = finish,
};
