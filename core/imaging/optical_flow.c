/* Coarse to fine. At each level, patches are searched for and the flow between them is then
 * refined, after Kroeger, Timofte, Dai and Van Gool, "Fast Optical Flow using Dense Inverse Search"
 * (2016). */
#include "imaging/optical_flow.h"

#include "base/vector.h"

enum { SMALL_SIDE = 128, COARSEST_SIDE = 8, PATCH_STRIDE = 4, SWEEPS = 4 };

/* Half the size finds as much in a quarter of the time, unless the picture is small already. */
static int first_factor(const struct pt_texture *picture)
{
    return PT_MAX(picture->width, picture->height) > SMALL_SIDE ? 2 : 1;
}

bool pt_pyramid_fill(struct pt_arena *arena, struct pt_pyramid *pyramid,
                     const struct pt_image *image, struct pt_error *err)
{
    const struct pt_texture *finer = image->texture;
    int level = 0;
    do {
        const int factor = level ? 2 : first_factor(finer);
        const struct pt_texture_desc desc = {.width = pt_divide_up(finer->width, factor),
                                             .height = pt_divide_up(finer->height, factor),
                                             .format = PT_RGBA32F};
        struct pt_texture **target = &pyramid->levels[level];
        if ((!*target && !(*target = pt_texture_create(finer->gpu, arena, &desc, err))) ||
            !pt_pass_run(
                finer->gpu,
                &(struct pt_pass){.shader = "flow/shrink.frag",
                                  .defines = level                           ? NULL
                                             : image->kind == PT_IMAGE_LIGHT ? "FIRST LIGHT"
                                                                             : "FIRST",
                                  .bindings = PT_BINDINGS(PT_TEXTURE("finer", finer, PT_NEAREST),
                                                          PT_SET("factor", factor)),
                                  .targets = {*target}},
                err))
            return false;
        finer = *target;
    } while (++level < PT_MAX_FLOW_LEVELS && PT_MAX(finer->width, finer->height) > COARSEST_SIDE);
    pyramid->count = level;
    return true;
}

static bool make_level(struct pt_arena *arena, const struct pt_texture *like,
                       struct pt_flow_level *level, struct pt_error *err)
{
    const struct pt_texture_desc two = {.width = like->width,
                                        .height = like->height,
                                        .format = PT_RG32F},
                                 four = {.width = like->width,
                                         .height = like->height,
                                         .format = PT_RGBA32F};
    const struct pt_texture_desc sparse = {.width = pt_divide_up(like->width, PATCH_STRIDE),
                                           .height = pt_divide_up(like->height, PATCH_STRIDE),
                                           .format = PT_RG32F};
    return (level->patches = pt_texture_create(like->gpu, arena, &sparse, err)) &&
           pt_pair_create(like->gpu, arena, &two, &level->flow, err) &&
           (level->warped = pt_texture_create(like->gpu, arena, &four, err)) &&
           (level->tensor = pt_texture_create(like->gpu, arena, &four, err)) &&
           (level->pull = pt_texture_create(like->gpu, arena, &two, err));
}

static bool enlarge(const struct pt_texture *coarser, int factor, double gain,
                    struct pt_texture *target, struct pt_error *err)
{
    return pt_pass_run(
        target->gpu,
        &(struct pt_pass){.shader = "flow/enlarge.frag",
                          .bindings = PT_BINDINGS(PT_TEXTURE("coarser", coarser, PT_LINEAR),
                                                  PT_SET("factor", factor), PT_SET("gain", gain)),
                          .targets = {target}},
        err);
}

static bool search(struct pt_flow_level *level, const struct pt_texture *coarser,
                   const struct pt_texture *from, const struct pt_texture *to, struct pt_error *err)
{
    return pt_pass_run(
        from->gpu,
        &(struct pt_pass){.shader = "flow/search.frag",
                          .bindings = PT_BINDINGS(
                              PT_TEXTURE("from", from, PT_NEAREST), PT_TEXTURE("to", to, PT_LINEAR),
                              PT_TEXTURE("coarser", coarser ? coarser : from, PT_LINEAR),
                              PT_SET("gain", coarser ? 2 : 0), PT_SET("stride", PATCH_STRIDE)),
                          .targets = {level->patches}},
        err);
}

static bool refine(struct pt_flow_level *level, const struct pt_texture *from,
                   const struct pt_texture *to, struct pt_error *err)
{
    bool ok =
        pt_pass_run(from->gpu,
                    &(struct pt_pass){
                        .shader = "flow/warp.frag",
                        .bindings = PT_BINDINGS(PT_TEXTURE("from", from, PT_NEAREST),
                                                PT_TEXTURE("to", to, PT_LINEAR),
                                                PT_TEXTURE("flow", level->flow.front, PT_NEAREST)),
                        .targets = {level->warped}},
                    err) &&
        pt_pass_run(from->gpu,
                    &(struct pt_pass){
                        .shader = "flow/linearize.frag",
                        .bindings = PT_BINDINGS(PT_TEXTURE("warped", level->warped, PT_NEAREST),
                                                PT_TEXTURE("flow", level->flow.front, PT_NEAREST)),
                        .targets = {level->tensor, level->pull, level->flow.back}},
                    err) &&
        pt_swap(&level->flow);
    for (int sweep = 1; ok && sweep < SWEEPS; sweep++)
        ok = pt_pass_run(from->gpu,
                         &(struct pt_pass){.shader = "flow/relax.frag",
                                           .bindings = PT_BINDINGS(
                                               PT_TEXTURE("tensor", level->tensor, PT_NEAREST),
                                               PT_TEXTURE("pull", level->pull, PT_NEAREST),
                                               PT_TEXTURE("flow", level->flow.front, PT_NEAREST)),
                                           .targets = {level->flow.back}},
                         err) &&
             pt_swap(&level->flow);
    return ok;
}

/* The pull-push of Gortler and others, "The Lumigraph" (1996). The warped pictures' textures are
 * free for it. */
static bool pad(struct pt_flow_level *levels, const struct pt_pyramid *from, struct pt_error *err)
{
    struct pt_gpu *gpu = levels->warped->gpu;
    bool ok = pt_pass_run(gpu,
                          &(struct pt_pass){.shader = "flow/weigh.frag",
                                            .bindings = PT_BINDINGS(
                                                PT_TEXTURE("flow", levels->flow.front, PT_NEAREST),
                                                PT_TEXTURE("from", *from->levels, PT_NEAREST)),
                                            .targets = {levels->warped}},
                          err);
    for (int i = 1; ok && i < from->count; i++)
        ok = pt_pass_run(gpu,
                         &(struct pt_pass){.shader = "flow/halve.frag",
                                           .bindings = PT_BINDINGS(PT_TEXTURE(
                                               "finer", levels[i - 1].warped, PT_LINEAR)),
                                           .targets = {levels[i].warped}},
                         err);
    for (int i = from->count - 1; ok && i >= 0; i--) {
        const bool coarsest = i == from->count - 1;
        ok =
            pt_pass_run(gpu,
                        &(struct pt_pass){
                            .shader = "flow/pad.frag",
                            .defines = coarsest ? "COARSEST" : NULL,
                            .bindings = PT_BINDINGS(
                                PT_TEXTURE("weighed", levels[i].warped, PT_NEAREST),
                                PT_TEXTURE("coarser", levels[i + !coarsest].flow.front, PT_LINEAR)),
                            .targets = {levels[i].flow.front}},
                        err);
    }
    return ok;
}

bool pt_optical_flow_find(struct pt_arena *arena, struct pt_optical_flow *work,
                          const struct pt_pyramid *from, const struct pt_pyramid *to, double gain,
                          struct pt_texture *target, struct pt_error *err)
{
    bool ok = true;
    for (int i = from->count - 1; ok && i >= 0; i--) {
        struct pt_flow_level *level = &work->levels[i];
        ok = (level->pull || make_level(arena, from->levels[i], level, err)) &&
             search(level, i + 1 < from->count ? level[1].flow.front : NULL, from->levels[i],
                    to->levels[i], err) &&
             enlarge(level->patches, PATCH_STRIDE, 1, level->flow.front, err) &&
             refine(level, from->levels[i], to->levels[i], err);
    }
    return ok && pad(work->levels, from, err) &&
           enlarge(work->levels->flow.front, first_factor(target),
                   first_factor(target) * gain / target->width, target, err);
}
