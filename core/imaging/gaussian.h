/* Gaussian blurs whose cost does not grow with the radius. They keep the mean, and tile at any size
 * if they wrap; otherwise the image is mirrored at its edges. A radius is the standard deviation in
 * texels, across and down. The target is as large as the source, and R32F or RGBA32F. */
#ifndef PT_IMAGING_GAUSSIAN_H
#define PT_IMAGING_GAUSSIAN_H

#include "graph/value.h"

enum { PT_MAX_GAUSSIANS = 8 };

struct pt_gaussian {
    float radius[2];
    float weight;
};

/* Keeps the image's kind: colour is weighted by alpha, and normals stay of unit length. */
bool pt_blur_image(const struct pt_image *image, struct pt_texture *to, const float radius[2],
                   bool wrap, struct pt_error *err);

/* The weighted sum of several blurs of plain numbers, for little more than the narrowest costs. */
bool pt_blur_sum(const struct pt_texture *from, struct pt_texture *to,
                 const struct pt_gaussian *terms, int count, bool wrap, struct pt_error *err);

#endif
