#include "nodes/filters/resample.h"

#include "base/vector.h"
#include "gpu/pass.h"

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
    const char *defines;
    double width; /* source texels to the kernel's unit */
    double cell;  /* half of the finer grid's texel, in that unit */
    double reach; /* in source texels */
};

static struct footprint footprint_of(const struct pt_resampling *how, int axis, int from, int to)
{
    double ratio = (double)from / to, width = fmax(ratio, 1), cell = fmin(ratio, 1 / ratio) / 2;
    double sigma = fmax(how->sigma[axis], 0.01);
    /* The integral over a narrower cell would be lost in rounding. */
    double spline_cell = fmax(cell, 1.0 / 128);
    switch (from == to && how->kernel != PT_KERNEL_GAUSSIAN ? PT_KERNEL_NEAREST : how->kernel) {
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
        return (struct footprint){NULL, 1, cell, 0.5};
    }
}

static bool along(int axis, const struct pt_texture *from, struct pt_texture *to,
                  const struct pt_resampling *how, struct pt_error *err)
{
    static const float unscaled[4] = {1, 1, 1, 1};
    int count = side(from, axis);
    struct footprint kernel = footprint_of(how, axis, count, side(to, axis));
    const struct pt_image *restore = how->restore ? how->restore : &(struct pt_image){0};
    return pt_pass_run(
        to->gpu,
        &(struct pt_pass){
            .shader = "filters/resample.frag",
            .defines = kernel.defines,
            .targets = {to},
            .blend = how->add ? PT_BLEND_ADD : PT_BLEND_REPLACE,
            .bindings = PT_BINDINGS(
                PT_TEXTURE("image", from, PT_NEAREST), PT_SET("down", axis), PT_SET("from", count),
                PT_SET("to", side(to, axis)), PT_SET("period", how->wrap ? count : 2 * count),
                PT_SET("width", kernel.width), PT_SET("cell", kernel.cell),
                PT_SET("span", kernel.reach), PT_SET("taps", ceil(2 * kernel.reach - 1e-6)),
                PT_SET("premultiply", how->premultiply), PT_SET("kind", restore->kind),
                PT_SET("reach", restore->reach),
                PT_ARRAY("scale", how->scale ? how->scale : unscaled, 4)),
        },
        err);
}

struct step {
    int axis, size;
    enum pt_kernel kernel;
};

/* The axis that leaves the smaller image goes first. */
static int plan(const struct pt_texture *from, const struct pt_texture *to,
                const struct pt_resampling *how, struct step steps[4])
{
    int count = 0, first = to->width * from->height > from->width * to->height;
    for (int i = 0; i < 2; i++) {
        int axis = first ^ i, size = side(to, axis);
        if (side(from, axis) > STEEPEST * size && how->kernel != PT_KERNEL_NEAREST)
            steps[count++] =
                (struct step){axis, WAYPOINT * size,
                              how->kernel == PT_KERNEL_BOX ? PT_KERNEL_BOX : PT_KERNEL_SPLINE};
        if (side(from, axis) != size || how->sigma[axis] > 0 || (i == 1 && !count))
            steps[count++] = (struct step){axis, size, how->kernel};
    }
    return count;
}

bool pt_resample(const struct pt_texture *from, struct pt_texture *to,
                 const struct pt_resampling *how, struct pt_error *err)
{
    struct step steps[4];
    struct pt_arena scratch = {0};
    int count = plan(from, to, how, steps);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        struct pt_resampling part = *how;
        struct pt_texture *target = to;
        part.kernel = steps[i].kernel;
        part.premultiply &= i == 0;
        if (i < count - 1) {
            part.restore = NULL;
            part.scale = NULL;
            part.add = false;
            target = pt_scratch_like(&scratch, to, steps[i].axis ? from->width : steps[i].size,
                                     steps[i].axis ? steps[i].size : from->height, err);
        }
        ok = target && along(steps[i].axis, from, target, &part, err);
        from = target;
    }
    pt_arena_clear(&scratch);
    return ok;
}
