#include "bake/job.h"
#include "bake/maps.h"

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_glb_options options = {.name = output->job->name};
    struct pt_staged *file = NULL;
    bool ok =
        pt_maps_embed(output, &scratch, &value->model, &options, err) &&
        (file = pt_output_open(output, output->path, frame, 0, err)) &&
        pt_stage_close(file, pt_glb_write(file->stream, value->model.mesh, &options, err), err);
    pt_arena_clear(&scratch);
    return ok;
}

const struct pt_writer pt_glb_writer = {
    .name = "glb",
    .summary = "a binary glTF file for each frame",
    .description = "Baked maps are inside it. A mesh that had material UVs before it was unwrapped "
                   "keeps them as the first set, and the maps use the second.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".glb"),
    .write = write_frame,
};
