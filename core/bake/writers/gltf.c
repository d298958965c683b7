/* A scene as glTF: in one GLB, or as text with its files beside it. */
#include "bake/job.h"
#include "bake/maps.h"
#include "scene/flatten.h"

struct gltf_output {
    bool flatten, double_sided;
    const char *data_path; /* NULL for a GLB */
};

static const struct pt_param params[] = {
    PT_BOOL(struct gltf_output, flatten, .def = "false",
            .help =
                "write one node, with transforms, skins and morph weights applied, and a primitive "
                "for each material"),
    PT_DOUBLE_SIDED(struct gltf_output, "false"),
    {0},
};

static bool claim_data(struct pt_output *output, struct pt_error *err)
{
    struct gltf_output *gltf = output->state;
    return (gltf->data_path = pt_path_with_suffix(output->job->arena, output->path, ".bin", err)) &&
           pt_output_claim(output, gltf->data_path, err);
}

static bool write_scene(struct pt_export *export, struct pt_error *err)
{
    struct pt_output *output = export->output;
    const struct gltf_output *gltf = output->state;
    struct pt_gltf_options options = {.double_sided = gltf->double_sided};
    struct pt_mesh flat;
    if (gltf->flatten && !(pt_export_flatten(export, PT_FLAT_ALL_SETS, &flat, err) &&
                           pt_scene_collapse(export->arena, &export->scene, &flat, err)))
        return false;
    if (!gltf->data_path)
        return pt_maps_embed(export, err) && pt_export_gltf(export, output->path, options, err);
    struct pt_staged *data = NULL;
    if (!pt_maps_link(export, false, err) ||
        !(data = pt_output_open(output, gltf->data_path, export->frame, 0, err)))
        return false;
    options.data = data->stream;
    options.data_link = pt_path_name(data->path);
    return pt_stage_close(data, pt_export_gltf(export, output->path, options, err), err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    return pt_export_with(write_scene, output, value->scene, frame, err);
}

const struct pt_writer pt_glb_writer = {
    .name = "glb",
    .summary = "a binary glTF file for each frame",
    .description =
        "An asset comes back whole, with its images and the baked maps inside. It keeps its own "
        "UV sets, and a new atlas is a further one.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".glb"),
    .params = params,
    .state_size = sizeof(struct gltf_output),
    .write = write_frame,
};

const struct pt_writer pt_gltf_writer = {
    .name = "gltf",
    .summary = "a glTF file for each frame, with its files beside it",
    .description =
        "It holds what a GLB does. Its buffer is NAME.bin, and each image NAME_IMAGE.png or the "
        "like; but a baked map that another output writes as a PNG is named there.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".gltf"),
    .params = params,
    .state_size = sizeof(struct gltf_output),
    .plan = claim_data,
    .write = write_frame,
};
