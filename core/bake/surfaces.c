#include "bake/surfaces.h"

#include "bake/job.h"
#include "bake/path.h"
#include "bake/texture_output.h"

static bool in_one_file(const struct pt_output *output)
{
    return output->encoding.container != NULL;
}

static int face_count(const struct pt_surfaces *surfaces)
{
    return surfaces->cube ? PT_CUBE_FACES : 1;
}

static int level_count(const struct pt_surfaces *surfaces, int width, int height)
{
    return pt_mip_count(&surfaces->mips, surfaces->cube ? height : width, height);
}

static const char *pattern_of(const struct pt_output *output, struct pt_arena *arena,
                              const struct pt_image *tile, int face, int level,
                              struct pt_error *err)
{
    static const char *const faces[PT_CUBE_FACES] = {"_px", "_nx", "_py", "_ny", "_pz", "_nz"};
    const struct pt_surfaces *surfaces = output->state;
    char mip[16] = "", suffix[32];
    if (level)
        snprintf(mip, sizeof mip, "_mip%d", level);
    snprintf(suffix, sizeof suffix, "%s%s%s", surfaces->cube ? faces[face] : "", mip,
             pt_path_extension(output->path));
    const char *pattern = pt_pattern_for_atlas(arena, output->path, tile->atlas, tile->tiled, err);
    return pattern ? pt_path_with_suffix(arena, pattern, suffix, err) : NULL;
}

bool pt_mips_plan(const struct pt_output *output, const struct pt_mip_options *mips,
                  struct pt_error *err)
{
    return mips->normals == PT_MIPS_ROUGHNESS || !pt_given_find(output->given, &mips->roughness) ||
           pt_refuse(
               err, pt_output_place(output, &mips->roughness),
               "\"roughness\" counts only in a roughness map; add \"normals\": \"roughness\"");
}

bool pt_surfaces_plan(struct pt_output *output, struct pt_error *err)
{
    return pt_mips_plan(output, &((const struct pt_surfaces *)output->state)->mips, err);
}

bool pt_surfaces_check(struct pt_output *output, struct pt_error *err)
{
    const struct pt_surfaces *surfaces = output->state;
    const int *size = output->from.node->size;
    int levels = in_one_file(output) ? 0 : level_count(surfaces, size[0], size[1]);
    /* The first level of a flat image has the output's own path, which is claimed already. */
    for (int i = !surfaces->cube; i < levels * face_count(surfaces); i++) {
        const char *pattern = pattern_of(output, output->job->arena, &(struct pt_image){0},
                                         i / levels, i % levels, err);
        if (!pattern || !pt_output_claim(output, pattern, err))
            return false;
    }
    return true;
}

/* One tile of one frame on its way out. */
struct output_tile {
    struct pt_output *output;
    const struct pt_image *image;
    int frame, levels;
    struct pt_arena *arena; /* for the surfaces of one file */
    struct pt_texture_file texture;
};

static bool write_file(const struct output_tile *tile, const char *pattern,
                       const struct pt_packing *packing, struct pt_error *err)
{
    const struct pt_output *output = tile->output;
    struct pt_pool *pool = output->job->preset->graph.pool;
    struct pt_staged *file = pt_output_open(output, pattern, tile->frame, tile->image->udim, err);
    return file &&
           pt_stage_close(
               file, pt_packing_write(file->stream, &output->encoding, packing, pool, err), err);
}

static bool write_surface(struct output_tile *tile, const struct pt_mip_chain *chain, int face,
                          int level, struct pt_error *err)
{
    struct pt_output *output = tile->output;
    struct pt_packing packing;
    if (!pt_encode_now(&output->job->preset->graph,
                       in_one_file(output) ? tile->arena : chain->arena, &output->encoding,
                       &chain->level, &packing, err))
        return false;
    if (!in_one_file(output)) {
        const char *pattern = pattern_of(output, chain->arena, tile->image, face, level, err);
        return pattern && write_file(tile, pattern, &packing, err);
    }
    return (face || level ||
            pt_texture_output_begin(output, tile->arena, &packing, &tile->texture, err)) &&
           pt_texture_output_set(output, tile->arena, &tile->texture, face * tile->levels + level,
                                 &packing.pixels, err);
}

static bool write_faces(struct output_tile *tile, struct pt_error *err)
{
    const struct pt_surfaces *surfaces = tile->output->state;
    struct pt_image image = *tile->image;
    image.cube = surfaces->cube;
    bool ok = true;
    for (int face = 0; ok && face < face_count(surfaces); face++) {
        struct pt_arena scratch = {0};
        struct pt_mip_chain chain;
        ok = pt_mip_chain_start(&chain, &scratch, &surfaces->mips, &image, face, err);
        for (int level = 0; ok && level < tile->levels; level++)
            ok = (!level || pt_mip_chain_next(&chain, err)) &&
                 write_surface(tile, &chain, face, level, err);
        pt_arena_clear(&scratch);
    }
    return ok;
}

static bool write_tile(struct pt_output *output, const struct pt_image *image, int frame,
                       struct pt_error *err)
{
    const int levels = level_count(output->state, image->texture->width, image->texture->height);
    struct pt_arena scratch = {0};
    struct output_tile tile = {.output = output,
                               .image = image,
                               .frame = frame,
                               .levels = levels,
                               .arena = &scratch,
                               .texture = {.levels = levels, .faces = face_count(output->state)}};
    const char *pattern =
        pt_pattern_for_atlas(&scratch, output->path, image->atlas, image->tiled, err);
    const bool ok = pattern && write_faces(&tile, err) &&
                    (!in_one_file(output) || pt_texture_output_write(output, &tile.texture, pattern,
                                                                     frame, image->udim, err));
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_mips_admit(const struct pt_output *output, const struct pt_mip_options *mips,
                   const struct pt_image *image, struct pt_error *err)
{
    if (mips->normals != PT_MIPS_AUTO && image->channels < 3)
        return pt_refuse(
            err, pt_output_place(output, &mips->normals),
            "\"%s\" is grey, so it is no normal map; give it to a normal_map node first",
            output->from.reference);
    return mips->alpha_cutoff == 0 || pt_image_has_alpha(image) ||
           pt_refuse(err, pt_output_place(output, &mips->alpha_cutoff),
                     "\"%s\" has no alpha whose coverage could be kept", output->from.reference);
}

/* What an image is becomes known only when it has been made. */
static bool check_image(const struct pt_output *output, const struct pt_image *image,
                        struct pt_error *err)
{
    const struct pt_surfaces *surfaces = output->state;
    const char *name = output->from.reference;
    int width = image->texture->width, height = image->texture->height;
    if (surfaces->cube && width != PT_CUBE_FACES * height)
        return pt_refuse(
            err, pt_output_place(output, &surfaces->cube),
            "\"%s\" is %d x %d, but a cube map is six square faces in a row; leave out "
            "\"cube\"",
            name, width, height);
    if (image->cube && !surfaces->cube && surfaces->mips.on)
        return pt_refuse(
            err, pt_output_place(output, &surfaces->mips),
            "\"%s\" is a cube map, whose faces these mips would mix; add \"cube\": true", name);
    return pt_mips_admit(output, &surfaces->mips, image, err);
}

bool pt_surfaces_write(struct pt_output *output, const struct pt_value *value, int frame,
                       struct pt_error *err)
{
    bool ok = pt_output_admit_image(output, &value->image, frame, err) &&
              check_image(output, &value->image, err);
    for (const struct pt_image *tile = &value->image; ok && tile; tile = tile->next_tile)
        ok = write_tile(output, tile, frame, err);
    return ok;
}
