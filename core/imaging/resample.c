#include "imaging/resample.h"

#include "base/vector.h"
#include "gpu/pass.h"

#include <stdio.h>

static const char RESAMPLE[] = "filters/resample.frag", SPREAD[] = "filters/spread.frag";

/* A steeper shrink goes by way of an image this many times the target's size, so that no shader
 * loop grows long. */
enum { STEEPEST = 256, WAYPOINT = 16 };

/* Past this many standard deviations lies 0.02% of a Gaussian. */
static const double GAUSSIAN_REACH = 3.7;

static int side(const struct pt_texture *texture, int axis)
{
    return axis ? texture->height : texture->width;
}

struct pt_texture *pt_scratch_like(struct pt_arena *arena, const struct pt_texture *like, int width,
                                   int height, struct pt_error *err)
{
    struct pt_texture_desc desc = {width, height, .grey = true,
                                   .format = like->format == PT_R32F ? PT_R32F : PT_RGBA32F};
    return pt_texture_create(like->gpu, arena, &desc, err);
}

/* A kernel as the shader takes it. */
struct footprint {
    const char *name;
    double width; /* source texels to the kernel's unit */
    double cell;  /* half of the finer grid's texel, in that unit */
    double reach; /* in source texels */
};

static struct footprint footprint_of(enum pt_kernel kernel, double sigma, int from, int to)
{
    double ratio = (double)from / to, width = fmax(ratio, 1), cell = fmin(ratio, 1 / ratio) / 2;
    sigma = fmax(sigma, 0.01);
    /* The integral over a narrower cell would be lost in rounding. */
    double spline_cell = fmax(cell, 1.0 / 128);
    switch (from == to && kernel != PT_KERNEL_GAUSSIAN ? PT_KERNEL_NEAREST : kernel) {
    case PT_KERNEL_CUBIC:
        return (struct footprint){"CUBIC", width, cell, 2 * width};
    case PT_KERNEL_LANCZOS:
        return (struct footprint){"LANCZOS", width, cell, 3 * width};
    case PT_KERNEL_BOX:
        return (struct footprint){"BOX", width, cell, (0.5 + cell) * width};
    case PT_KERNEL_SPLINE:
        return (struct footprint){"SPLINE", width, spline_cell, (1.5 + spline_cell) * width};
    case PT_KERNEL_GAUSSIAN:
        return (struct footprint){"GAUSSIAN", sigma, cell, round(GAUSSIAN_REACH * sigma) + 0.5};
    default:
        return (struct footprint){"NEAREST", 1, cell, 0.5};
    }
}

struct step {
    int axis, size;
    enum pt_kernel kernel;
    bool packs; /* four neighbours along a row go into each texel of the target */
};

static bool draw(const char *shader, struct step step, const struct pt_texture *from,
                 struct pt_texture *to, const struct pt_resampling *how, struct pt_error *err)
{
    static const float unscaled[4] = {1, 1, 1, 1};
    int count = side(from, step.axis), texels = step.packs ? 4 : 1;
    struct footprint kernel = footprint_of(step.kernel, how->sigma[step.axis], count, step.size);
    double taps = ceil(2 * kernel.reach + (texels - 1.0) * count / step.size - 1e-6);
    const struct pt_image *restore = how->restore ? how->restore : &(struct pt_image){0};
    char defines[32];
    snprintf(defines, sizeof defines, "%s TEXELS=%d", kernel.name, texels);
    return pt_pass_run(
        to->gpu,
        &(struct pt_pass){
            .shader = shader,
            .defines = defines,
            .targets = {to},
            .blend = how->add ? PT_BLEND_ADD : PT_BLEND_REPLACE,
            .bindings = PT_BINDINGS(
                PT_TEXTURE("image", from, PT_NEAREST), PT_SET("down", step.axis),
                PT_SET("from", count), PT_SET("to", step.size),
                PT_SET("period", how->wrap ? count : 2 * count), PT_SET("width", kernel.width),
                PT_SET("cell", kernel.cell), PT_SET("span", kernel.reach), PT_SET("taps", taps),
                PT_SET("premultiply", how->premultiply), PT_SET("kind", restore->kind),
                PT_SET("reach", restore->reach),
                PT_ARRAY("scale", how->scale ? how->scale : unscaled, 4)),
        },
        err);
}

/* The axis that leaves the smaller image goes first. */
static int plan(const struct pt_texture *from, const struct pt_texture *to,
                const struct pt_resampling *how, struct step steps[4])
{
    int count = 0, first = to->width * from->height > from->width * to->height;
    for (int i = 0; i < 2; i++) {
        int axis = first ^ i, size = side(to, axis);
        if (side(from, axis) > STEEPEST * size && how->kernel != PT_KERNEL_NEAREST)
            steps[count++] = (struct step){
                axis, WAYPOINT * size,
                .kernel = how->kernel == PT_KERNEL_BOX ? PT_KERNEL_BOX : PT_KERNEL_SPLINE};
        if (side(from, axis) != size || how->sigma[axis] > 0 || (i == 1 && !count))
            steps[count++] = (struct step){axis, size, .kernel = how->kernel};
    }
    return count;
}

/* How the steps before the last one work. */
static struct pt_resampling unfinished(const struct pt_resampling *how)
{
    return (struct pt_resampling){.sigma = {how->sigma[0], how->sigma[1]}, .wrap = how->wrap};
}

static bool run_steps(struct pt_arena *scratch, const struct step *steps, int count,
                      const struct pt_texture *from, struct pt_texture *to,
                      const struct pt_resampling *how, struct pt_error *err)
{
    for (int i = 0; i < count; i++) {
        struct pt_resampling part = i < count - 1 ? unfinished(how) : *how;
        part.premultiply = how->premultiply && i == 0;
        struct pt_texture *target = to;
        if (i < count - 1)
            target = pt_scratch_like(scratch, to, steps[i].axis ? from->width : steps[i].size,
                                     steps[i].axis ? steps[i].size : from->height, err);
        if (!target || !draw(RESAMPLE, steps[i], from, target, &part, err))
            return false;
        from = target;
    }
    return true;
}

/* Fetches are the cost, and one of four channels costs little more than one of a single channel. So
 * grey images are worked on four neighbours to a texel, which share their fetches along rows too.
 */
static bool run_packed(struct pt_arena *scratch, const struct pt_texture *from,
                       struct pt_texture *to, const struct pt_resampling *how, struct pt_error *err)
{
    struct pt_resampling part = unfinished(how);
    struct pt_texture_desc desc = {pt_divide_up(to->width, 4), from->height, .format = PT_RGBA32F};
    struct pt_texture *rows = pt_texture_create(to->gpu, scratch, &desc, err);
    struct pt_texture *both =
        rows ? pt_scratch_like(scratch, rows, rows->width, to->height, err) : NULL;
    return both &&
           draw(RESAMPLE, (struct step){0, to->width, how->kernel, true}, from, rows, &part, err) &&
           draw(RESAMPLE, (struct step){1, to->height, how->kernel, false}, rows, both, &part,
                err) &&
           draw(SPREAD, (struct step){0, to->width, PT_KERNEL_NEAREST, false}, both, to, how, err);
}

bool pt_resample(const struct pt_texture *from, struct pt_texture *to,
                 const struct pt_resampling *how, struct pt_error *err)
{
    struct step steps[4];
    struct pt_arena scratch = {0};
    int count = plan(from, to, how, steps);
    bool both_axes = count == 2 && steps[0].axis != steps[1].axis;
    bool rows_may_go_first = steps[0].axis == 0 || to->height >= from->height;
    bool ok =
        to->format == PT_R32F && both_axes && rows_may_go_first && how->kernel != PT_KERNEL_NEAREST
            ? run_packed(&scratch, from, to, how, err)
            : run_steps(&scratch, steps, count, from, to, how, err);
    pt_arena_clear(&scratch);
    return ok;
}
