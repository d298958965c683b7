/* Weighted averages of neighbouring texels, one axis at a time: resizing, and the passes of a blur.
 * Sources may have any 2D format; targets are R32F for one channel, or else RGBA32F. */
#ifndef PT_IMAGING_RESAMPLE_H
#define PT_IMAGING_RESAMPLE_H

#include "graph/value.h"

/* The box and the spline are integrated over each texel, so they keep the mean at any ratio. */
enum pt_kernel {
    PT_KERNEL_CUBIC, /* Mitchell and Netravali's, with B = C = 1/3 */
    PT_KERNEL_LANCZOS,
    PT_KERNEL_BOX,
    PT_KERNEL_NEAREST,
    PT_KERNEL_SPLINE,   /* the quadratic B-spline */
    PT_KERNEL_GAUSSIAN, /* between textures of one size; gaussian.h has one for large radii */
};

struct pt_resampling {
    enum pt_kernel kernel;
    float sigma[2];   /* of the Gaussian, in texels */
    bool wrap;        /* otherwise the image is mirrored at its edges, which keeps the mean */
    bool premultiply; /* the source is colour with straight alpha */
    /* The sums are brought back to this image's kind: straight alpha, unit normals, motion within
     * its reach. NULL leaves them as they are. */
    const struct pt_image *restore;
    const float *scale; /* four factors for the sums, or NULL */
    bool add;           /* to what the target holds */
};

bool pt_resample(const struct pt_texture *from, struct pt_texture *to,
                 const struct pt_resampling *how, struct pt_error *err);

/* A float texture for the steps between: of one channel if `like` is R32F, or else of four. */
struct pt_texture *pt_scratch_like(struct pt_arena *arena, const struct pt_texture *like, int width,
                                   int height, struct pt_error *err);

#endif
