/* All of a mesh's frames as one GLB with morph animation. */
#include "bake/job.h"
#include "bake/maps.h"
#include "bake/recording.h"
#include "scene/flatten.h"

struct morphing {
    bool animation, double_sided;
    struct pt_recording recording;
};

static const struct pt_param params[] = {
    PT_BOOL(struct morphing, animation, .required = true,
            .help = "true writes all frames into the one file"),
    PT_DOUBLE_SIDED(struct morphing, "true"),
    {0},
};

static bool plan(struct pt_output *output, struct pt_error *err)
{
    int frames = output->job->preset->settings.frames;
    return (frames >= 2 && frames <= PT_GLTF_MAX_FRAMES) ||
           pt_refuse(err, output->place,
                     "a morph animation has from 2 to %d \"frames\", not %d; %s",
                     PT_GLTF_MAX_FRAMES, frames,
                     frames < 2 ? "set more" : "use fewer, or a \"vat\" output");
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct morphing *morphing = output->state;
    return pt_record(output, &morphing->recording, value->scene, frame, err) &&
           (frame > 0 || pt_maps_embed(&morphing->recording.first, err));
}

static bool finish(struct pt_output *output, struct pt_error *err)
{
    struct morphing *morphing = output->state;
    struct pt_export *export = &morphing->recording.first;
    const struct pt_gltf_options options = {.double_sided = morphing->double_sided,
                                            .clip = &morphing->recording.clip};
    return pt_scene_collapse(export->arena, &export->scene, &options.clip->rest, err) &&
           pt_export_gltf(export, output->path, options, err);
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
