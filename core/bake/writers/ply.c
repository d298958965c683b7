#include "bake/export.h"
#include "formats/ply/write.h"
#include "scene/flatten.h"

static bool write_scene(struct pt_export *export, struct pt_error *err)
{
    const struct pt_output *output = export->output;
    const bool materials = export->scene.material_count > 2 || export->scene.materials->name;
    struct pt_mesh flat;
    struct pt_staged *file;
    return pt_export_flatten(export, PT_FLAT_DRAWN, &flat, err) &&
           pt_export_drop_maps(export, err) &&
           (!materials || pt_export_lose(export, "materials", err)) &&
           (file = pt_output_open(output, output->path, export->frame, 0, err)) &&
           pt_stage_close(file, pt_ply_write(file->stream, &flat, err), err) &&
           pt_export_warn(export, file->path, err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    return pt_export_with(write_scene, output, value->scene, frame, err);
}

const struct pt_writer pt_ply_writer = {
    .name = "ply",
    .summary = "a binary PLY file for each frame, without maps",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".ply"),
    .write = write_frame,
};
