/* Normals follow Toksvig, "Mipmapping Normal Maps" (2005): the shorter their mean, the more they
 * differ, and the wider a highlight must be. */
#include "bake/mips.h"

#include "base/vector.h"
#include "gpu/pass.h"
#include "imaging/resample.h"

#include <stdio.h>

enum { BINS = 4096 };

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
    PT_FLOAT(struct pt_mip_options, alpha_cutoff, .absent = "alpha is plainly averaged",
             .min = 0.01, .max = 0.99,
             .help = "the alpha test's threshold; each level then passes it on as much of its area "
                     "as the first"),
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

/* Draws `chain->mean` into a new texture for `to`, of this width, by a part of the shader, which
 * may take a number. */
static bool draw(const struct pt_mip_chain *chain, const char *part, int left, int width,
                 double number, struct pt_image *to, struct pt_error *err)
{
    const struct pt_texture *from = chain->mean.texture;
    struct pt_pass pass = {
        .shader = "bake/mips.frag",
        .defines = part,
        .targets = {make(chain, to->channels, width, from->height, err)},
        .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST), PT_SET("left", left),
                                PT_SET("roughness", number), PT_SET("gain", number),
                                PT_SET("kind", PT_IMAGE_NORMAL), PT_SET("reach", 0)),
    };
    to->texture = pass.targets[0];
    return to->texture && pt_pass_run(from->gpu, &pass, err);
}

/* For each of the bins of alpha, the share of the texels that have at least that much. */
static bool tally_alpha(const struct pt_mip_chain *chain, double shares[BINS + 1],
                        struct pt_error *err)
{
    struct pt_image copy = {.channels = 4};
    if (!draw(chain, NULL, 0, chain->mean.texture->width, 0, &copy, err))
        return false;
    const size_t count = (size_t)copy.texture->width * copy.texture->height;
    struct pt_vec4 *texels = PT_NEW(chain->arena, struct pt_vec4, count, err);
    const bool ok = texels && pt_texture_read(copy.texture, texels, err);
    for (size_t i = 0; ok && i < count; i++)
        shares[(int)(PT_CLAMP(texels[i].w, 0, 1) * (BINS - 1))] += 1 / (double)count;
    for (int bin = BINS; bin-- > 0;)
        shares[bin] += shares[bin + 1];
    pt_free(texels);
    pt_free(copy.texture);
    return ok;
}

static bool measure_coverage(struct pt_mip_chain *chain, struct pt_error *err)
{
    double shares[BINS + 1] = {0};
    const bool ok = tally_alpha(chain, shares, err);
    chain->coverage = shares[(int)(chain->cutoff * (BINS - 1))];
    return ok;
}

/* Castano, "Computing Alpha Mipmaps", 2010. Of equally good thresholds, the nearest is taken. */
static bool keep_coverage(struct pt_mip_chain *chain, struct pt_error *err)
{
    double shares[BINS + 1] = {0}, least = INFINITY, threshold = 1;
    if (!tally_alpha(chain, shares, err))
        return false;
    for (int bin = 1; bin < BINS; bin++) {
        const double alpha = (double)bin / (BINS - 1), cost = fabs(shares[bin] - chain->coverage) +
                                                              1e-4 * fabs(alpha - chain->cutoff);
        threshold = cost < least ? alpha : threshold;
        least = fmin(cost, least);
    }
    struct pt_mip_chain shown = *chain;
    shown.mean = chain->level;
    return draw(&shown, "GAIN", 0, shown.mean.texture->width, chain->cutoff / threshold,
                &chain->level, err);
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
    *chain = (struct pt_mip_chain){.level = *image,
                                   .arena = arena,
                                   .normals = options->normals,
                                   .cutoff = options->alpha_cutoff,
                                   .mean = *image};
    struct pt_image *mean = &chain->mean;
    int width = image->cube ? image->texture->height : image->texture->width;
    if (image->cube && !draw(chain, NULL, face * width, width, 0, mean, err))
        return false;
    chain->level = *mean;
    if (chain->cutoff > 0 && !measure_coverage(chain, err))
        return false;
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
    return mean->texture && pt_resample(larger, mean->texture, &how, err) && show(chain, err) &&
           (chain->cutoff == 0 || keep_coverage(chain, err));
}
