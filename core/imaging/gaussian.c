/* A wide Gaussian is shrunk until it is two texels wide, applied there, and enlarged again, with
 * the variance of the two resamplings taken off it. Several share the way down and up, as in the
 * pyramid of Burt, "Fast Filter Transforms for Image Processing" (1981). */
#include "imaging/gaussian.h"

#include "base/vector.h"
#include "imaging/resample.h"

#include <assert.h>
#include <string.h>

/* Radii in texels: the widest that is applied directly, and what a wider one is shrunk to. */
static const double WIDEST = 2.5, SHRUNK = 2;

struct blur_passes {
    struct pt_gaussian terms[PT_MAX_GAUSSIANS]; /* the narrowest first */
    int count;
    struct pt_resampling ends; /* how the source is read and the target written */
};

static bool run(const struct pt_texture *from, struct pt_texture *to, struct blur_passes blur,
                struct pt_error *err);

static int shrunk_side(const struct blur_passes *blur, int axis, int side)
{
    double radius = INFINITY;
    for (int i = 0; i < blur->count; i++)
        radius = fmin(radius, blur->terms[i].radius[axis]);
    return radius > WIDEST ? (int)ceil(side * SHRUNK / radius) : side;
}

/* Down and up each add a spline's variance, and that of a texel of the larger image. */
static void shrink_radii(struct blur_passes *blur, int axis, int side, int shrunk)
{
    double ratio = (double)shrunk / side;
    for (int i = 0; i < blur->count && shrunk < side; i++) {
        double radius = blur->terms[i].radius[axis] * ratio;
        blur->terms[i].radius[axis] = (float)sqrt(radius * radius - 0.5 - ratio * ratio / 6);
    }
}

static bool run_shrunk(const struct pt_texture *from, struct pt_texture *to,
                       struct blur_passes blur, const int size[2], struct pt_error *err)
{
    struct pt_resampling up = blur.ends;
    struct pt_resampling down = {PT_KERNEL_SPLINE, .wrap = up.wrap, .premultiply = up.premultiply};
    up.kernel = PT_KERNEL_SPLINE;
    up.premultiply = false;
    blur.ends = (struct pt_resampling){.wrap = up.wrap};
    shrink_radii(&blur, 0, from->width, size[0]);
    shrink_radii(&blur, 1, from->height, size[1]);

    struct pt_arena scratch = {0};
    struct pt_texture *small = pt_scratch_like(&scratch, to, size[0], size[1], err);
    struct pt_texture *blurred =
        small ? pt_scratch_like(&scratch, to, size[0], size[1], err) : NULL;
    bool ok = blurred && pt_resample(from, small, &down, err) && run(small, blurred, blur, err) &&
              pt_resample(blurred, to, &up, err);
    pt_arena_clear(&scratch);
    return ok;
}

static bool run(const struct pt_texture *from, struct pt_texture *to, struct blur_passes blur,
                struct pt_error *err)
{
    for (; blur.count; blur.ends.add = true) {
        int size[2] = {shrunk_side(&blur, 0, from->width), shrunk_side(&blur, 1, from->height)};
        if (size[0] < from->width || size[1] < from->height)
            return run_shrunk(from, to, blur, size, err);
        const struct pt_gaussian term = blur.terms[0];
        struct pt_resampling direct = blur.ends;
        direct.kernel = PT_KERNEL_GAUSSIAN;
        direct.sigma[0] = from->width > 1 ? term.radius[0] : 0;
        direct.sigma[1] = from->height > 1 ? term.radius[1] : 0;
        direct.scale = (const float[]){term.weight, term.weight, term.weight, term.weight};
        if (!pt_resample(from, to, &direct, err))
            return false;
        memmove(blur.terms, blur.terms + 1, --blur.count * sizeof term);
    }
    return true;
}

bool pt_blur_image(const struct pt_image *image, struct pt_texture *to, const float radius[2],
                   bool wrap, struct pt_error *err)
{
    struct blur_passes blur = {
        .terms = {{{radius[0], radius[1]}, 1}},
        .count = 1,
        .ends = {.wrap = wrap, .premultiply = pt_image_is_color(image), .restore = image},
    };
    return run(image->texture, to, blur, err);
}

bool pt_blur_sum(const struct pt_texture *from, struct pt_texture *to,
                 const struct pt_gaussian *terms, int count, bool wrap, struct pt_error *err)
{
    assert(count >= 1 && count <= PT_MAX_GAUSSIANS);
    struct blur_passes blur = {.count = count, .ends = {.wrap = wrap}};
    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && blur.terms[at - 1].radius[0] > terms[i].radius[0]; at--)
            blur.terms[at] = blur.terms[at - 1];
        blur.terms[at] = terms[i];
    }
    return run(from, to, blur, err);
}
