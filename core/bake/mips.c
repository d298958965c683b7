/* Normals follow Toksvig, "Mipmapping Normal Maps" (2005): the shorter their mean, the more they
 * differ, and the wider a highlight must be. */
#include "bake/mips.h"

#include "base/vector.h"
#include "gpu/pass.h"
#include "imaging/resample.h"

#include <stdio.h>

const struct pt_param pt_mip_params[] = {
    PT_INT(struct pt_mip_options, levels, .absent = "down to one texel", .min = 1, .max = 15,
           .help = "the most levels to write, the full size included"),
    PT_CHOICE(struct pt_mip_options, normals, .def = "\"auto\"",
              .choices = PT_CHOICES("auto", "unit", "toksvig", "roughness"),
              .help = "take the image as a normal map, and write normals of unit length, normals "
                      "as short as averaging leaves them, or the roughness that makes up for the "
                      "lost bumps. Auto is unit for a port of normals, and else takes no normals"),
    PT_FLOAT(struct pt_mip_options, roughness, .def = "0.3", .min = 0, .max = 1,
             .help = "at full size, as glTF has it; a normal map's alpha takes its place"),
    {0},
};

int pt_mip_count(const struct pt_mip_options *options, int width, int height)
{
    int all = options->on ? pt_full_mip_count(width, height) : 1;
    return options->levels ? PT_MIN(options->levels, all) : all;
}

static struct pt_texture *make(const struct pt_mip_chain *chain, int channels, int width,
                               int height, struct pt_error *err)
{
    struct pt_texture_desc desc = {width, height, .grey = true,
                                   .format = channels == 1 ? PT_R32F : PT_RGBA32F};
    return pt_texture_create(chain->mean.texture->gpu, chain->arena, &desc, err);
}

/* Draws `chain->mean` into a new texture for `to`, of this width, by a part of the shader. */
static bool draw(const struct pt_mip_chain *chain, const char *part, int left, int width,
                 double roughness, struct pt_image *to, struct pt_error *err)
{
    const struct pt_texture *from = chain->mean.texture;
    struct pt_pass pass = {
        .shader = "bake/mips.frag",
        .defines = part,
        .targets = {make(chain, to->channels, width, from->height, err)},
        .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST), PT_SET("left", left),
                                PT_SET("roughness", roughness), PT_SET("kind", PT_IMAGE_NORMAL),
                                PT_SET("reach", 0)),
    };
    to->texture = pass.targets[0];
    return to->texture && pt_pass_run(from->gpu, &pass, err);
}

static bool show(struct pt_mip_chain *chain, struct pt_error *err)
{
    bool rough = chain->normals == PT_MIPS_ROUGHNESS;
    chain->level = rough ? (struct pt_image){.channels = 1} : chain->mean;
    return (!rough && chain->normals != PT_MIPS_UNIT) ||
           draw(chain, rough ? "ROUGHNESS" : "UNIT", 0, chain->mean.texture->width, 0,
                &chain->level, err);
}

bool pt_mip_chain_start(struct pt_mip_chain *chain, struct pt_arena *arena,
                        const struct pt_mip_options *options, const struct pt_image *image,
                        int face, struct pt_error *err)
{
    *chain = (struct pt_mip_chain){*image, arena, options->normals, *image};
    struct pt_image *mean = &chain->mean;
    int width = image->cube ? image->texture->height : image->texture->width;
    if (image->cube && !draw(chain, NULL, face * width, width, 0, mean, err))
        return false;
    chain->level = *mean;
    if (options->on && chain->normals == PT_MIPS_AUTO && image->kind == PT_IMAGE_NORMAL)
        chain->normals = PT_MIPS_UNIT;
    if (chain->normals == PT_MIPS_AUTO)
        return true;

    char part[32];
    snprintf(part, sizeof part, "NORMALS%s%s", image->kind == PT_IMAGE_LIGHT ? " ENCODE" : "",
             chain->normals == PT_MIPS_ROUGHNESS ? " SPREAD" : "");
    /* As data, so that averaging leaves their length alone. */
    mean->kind = PT_IMAGE_DATA;
    return draw(chain, part, 0, width, pt_image_has_alpha(image) ? -1 : options->roughness, mean,
                err) &&
           show(chain, err);
}

bool pt_mip_chain_next(struct pt_mip_chain *chain, struct pt_error *err)
{
    struct pt_image *mean = &chain->mean;
    if (mean->kind == PT_IMAGE_SRGB) {
        mean->kind = PT_IMAGE_LIGHT;
        if (!draw(chain, "DECODE", 0, mean->texture->width, 0, mean, err))
            return false;
    }
    const struct pt_texture *larger = mean->texture;
    struct pt_resampling how = {PT_KERNEL_BOX, .premultiply = pt_image_is_color(mean),
                                .restore = mean};
    mean->verbatim = false;
    mean->texture = make(chain, mean->channels, PT_MAX(larger->width / 2, 1),
                         PT_MAX(larger->height / 2, 1), err);
    return mean->texture && pt_resample(larger, mean->texture, &how, err) && show(chain, err);
}
