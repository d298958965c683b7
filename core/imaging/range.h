#ifndef PT_IMAGING_RANGE_H
#define PT_IMAGING_RANGE_H

#include "graph/value.h"

/* The lowest and highest of an image's red, green and blue, leaving out the share `clip` at either
 * end, and transparent colour. An image that is larger than 256 x 256 is judged by that many
 * scattered texels. A plain one gives its value twice. Waits for the GPU. */
bool pt_image_range(const struct pt_image *image, double clip, float range[2],
                    struct pt_error *err);

#endif
