#include "bake/job.h"
#include "bake/maps.h"
#include "formats/obj/write.h"

static bool write_material(struct pt_output *output, struct pt_arena *scratch,
                           const struct pt_model *model, int frame, struct pt_obj_options *options,
                           struct pt_error *err)
{
    struct pt_mtl mtl = {.material = "baked"};
    if (!pt_map_link(output, scratch, &model->occlusion, "_occlusion", frame, &mtl.occlusion_map,
                     err) ||
        !pt_map_link(output, scratch, &model->color, "_color", frame, &mtl.color_map, err) ||
        !pt_map_link(output, scratch, &model->normal, "_normal", frame, &mtl.normal_map, err))
        return false;
    if (!mtl.occlusion_map && !mtl.color_map && !mtl.normal_map)
        return true;
    const char *pattern = pt_path_with_suffix(scratch, output->path, ".mtl", err);
    struct pt_staged *file = pattern ? pt_output_open(output, pattern, frame, 0, err) : NULL;
    if (!file)
        return false;
    options->library = pt_path_name(file->path);
    options->material = mtl.material;
    return pt_stage_close(file, pt_mtl_write(file->stream, &mtl, err), err);
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_obj_options options = {.pool = output->job->preset->graph.pool};
    bool ok = write_material(output, &scratch, &value->model, frame, &options, err);
    pt_arena_clear(&scratch);
    struct pt_staged *file = ok ? pt_output_open(output, output->path, frame, 0, err) : NULL;
    return file &&
           pt_stage_close(file, pt_obj_write(file->stream, value->model.mesh, &options, err), err);
}

const struct pt_writer pt_obj_writer = {
    .name = "obj",
    .summary = "a Wavefront OBJ file for each frame",
    .description = "A mesh with baked maps also gets an .mtl file. That names the PNGs which other "
                   "outputs write of them; any that none does is written beside the mesh, with "
                   "_occlusion, _normal or _color after its stem.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".obj"),
    .write = write_frame,
};
