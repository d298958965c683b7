#include "bake/output.h"
#include "formats/ply/write.h"

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct pt_staged *file = pt_output_open(output, output->path, frame, 0, err);
    return file && pt_stage_close(file, pt_ply_write(file->stream, value->model.mesh, err), err);
}

const struct pt_writer pt_ply_writer = {
    .name = "ply",
    .summary = "a binary PLY file for each frame, without maps",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".ply"),
    .write = write_frame,
};
