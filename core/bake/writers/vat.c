/* All of a mesh's frames as a vertex animation texture, with its normals, mesh and sidecar. */
#include "formats/vat.h"
#include "bake/job.h"
#include "bake/recording.h"
#include "base/limits.h"
#include "scene/flatten.h"

#include <string.h>

struct vat_options {
    bool on;
    int width;
    bool normals;
};

struct textures {
    struct vat_options vat;
    int bits;
    bool double_sided;

    const char *normals_path, *mesh_path, *info_path;
    struct pt_recording recording;
    struct pt_vat layout;
};

static const struct pt_param option_params[] = {
    PT_INT(struct vat_options, width, .def = "4096", .min = 1, .max = PT_MAX_IMAGE_SIDE,
           .unit = "texels", .help = "the most vertices in a band"),
    PT_BOOL(struct vat_options, normals, .def = "true",
            .help = "also write a texture of the normals"),
    {0},
};

static const struct pt_param params[] = {
    PT_GROUP(struct textures, vat, .required = true, .fields = option_params,
             .help = "the layout; true takes the defaults"),
    PT_INT(struct textures, bits, .def = "16", .min = 8, .max = 32,
           .help = "bits to a channel: 8 or 16 in a PNG, and 16 or 32 in an EXR"),
    PT_DOUBLE_SIDED(struct textures, "true"),
    {0},
};

/* The output's path without its extension and any "_vat", and then the two endings. */
static const char *claim_beside(struct pt_output *output, const char *suffix, const char *extension,
                                struct pt_error *err)
{
    static const char usual[] = "_vat";
    int length = (int)(pt_path_extension(output->path) - output->path), cut = sizeof usual - 1;
    if (length > cut && !strncmp(output->path + length - cut, usual, cut))
        length -= cut;
    const char *path =
        pt_format(output->job->arena, err, "%.*s%s%s", length, output->path, suffix, extension);
    return path && pt_output_claim(output, path, err) ? path : NULL;
}

static bool plan(struct pt_output *output, struct pt_error *err)
{
    struct textures *textures = output->state;
    struct pt_given bits = {&output->encoding.bits, pt_output_place(output, &textures->bits), NULL};
    output->encoding.bits = textures->bits;
    return pt_encoding_complete(&output->encoding, output->path, &bits, err) &&
           (textures->mesh_path = claim_beside(output, "_mesh", ".glb", err)) &&
           (textures->info_path = claim_beside(output, "-remap_info", ".json", err)) &&
           (!textures->vat.normals || (textures->normals_path = claim_beside(
                                           output, "_vnrm", pt_path_extension(output->path), err)));
}

static bool write_frame(struct pt_output *output, const struct pt_value *value, int frame,
                        struct pt_error *err)
{
    struct textures *textures = output->state;
    struct pt_recording *recording = &textures->recording;
    if (!pt_scene_drawn_triangles(value->scene))
        return pt_refuse(err, output->from.place, "\"%s\" has no vertices", output->from.reference);
    if (!pt_record(output, recording, value->scene, frame, err))
        return false;
    return frame > 0 ||
           (pt_export_drop_maps(&recording->first, err) &&
            pt_vat_lay_out(&recording->clip, textures->vat.width, &textures->layout, err)) ||
           pt_locate(err, output->place);
}

static bool write_texture(struct pt_output *output, bool normals, struct pt_error *err)
{
    const struct textures *textures = output->state;
    const struct pt_encoding *encoding = &output->encoding;
    struct pt_arena scratch = {0};
    struct pt_packing packing = {0};
    struct pt_staged *file;
    bool ok = pt_vat_pixels(&scratch, &textures->layout, normals,
                            encoding->floats ? 32 : encoding->bits, &packing.pixels, err) &&
              (file = pt_output_open(output, normals ? textures->normals_path : output->path, 0, 0,
                                     err)) &&
              pt_stage_close(file,
                             pt_packing_write(file->stream, encoding, &packing,
                                              output->job->preset->graph.pool, err),
                             err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool finish(struct pt_output *output, struct pt_error *err)
{
    struct textures *textures = output->state;
    struct pt_export *export = &textures->recording.first;
    const struct pt_gltf_options options = {.double_sided = textures->double_sided};
    struct pt_mesh mesh;
    struct pt_staged *file;
    pt_vat_measure(&textures->layout);
    return write_texture(output, false, err) &&
           (!textures->vat.normals || write_texture(output, true, err)) &&
           pt_vat_mesh(export->arena, &textures->layout, &mesh, err) &&
           pt_scene_collapse(export->arena, &export->scene, &mesh, err) &&
           pt_export_gltf(export, textures->mesh_path, options, err) &&
           (file = pt_output_open(output, textures->info_path, 0, 0, err)) &&
           pt_stage_close(file, pt_vat_write_info(file->stream, &textures->layout, err), err);
}

const struct pt_writer pt_vat_writer = {
    .name = "vat",
    .summary = "all frames of a mesh as a vertex animation texture",
    .description =
        "The layout is OpenVAT's. Beside NAME_vat.exr or NAME.exr go NAME_vnrm.exr with the "
        "normals, NAME_mesh.glb with frame 0 and a second UV set that points into the textures, "
        "and NAME-remap_info.json with the range of the offsets. The triangles may not change.",
    .takes = PT_VALUE_MESH,
    .extensions = PT_CHOICES(".exr", ".png"),
    .key = "vat",
    .gathers = true,
    .params = params,
    .state_size = sizeof(struct textures),
    .plan = plan,
    .write = write_frame,
    .finish = finish,
};
