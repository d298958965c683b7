/* How a picture moves into the next one, measured on the GPU. */
#ifndef PT_IMAGING_OPTICAL_FLOW_H
#define PT_IMAGING_OPTICAL_FLOW_H

#include "gpu/pass.h"
#include "graph/value.h"

enum { PT_MAX_FLOW_LEVELS = 14 };

/* Image widths a frame that a file's full red stands for, unless something better is known. */
#define PT_USUAL_FLOW_REACH 0.125F

/* A picture's brightness and alpha at sizes that halve. It starts as zeros, and
 * serves pictures of one size. */
struct pt_pyramid {
    int count;
    struct pt_texture *levels[PT_MAX_FLOW_LEVELS];
};

bool pt_pyramid_fill(struct pt_arena *arena, struct pt_pyramid *pyramid,
                     const struct pt_image *image, struct pt_error *err);

/* Working textures. It starts as zeros too. */
struct pt_optical_flow {
    struct pt_flow_level {
        struct pt_pair flow;
        struct pt_texture *patches, *warped, *tensor, *pull;
    } levels[PT_MAX_FLOW_LEVELS];
};

/* Fills a target of the pictures' size with the way from each texel of one to its place in the
 * other: to the right and down, in image widths, times `gain`. Where nothing can be seen, the
 * vectors around carry on smoothly. */
bool pt_optical_flow_find(struct pt_arena *arena, struct pt_optical_flow *work,
                          const struct pt_pyramid *from, const struct pt_pyramid *to, double gain,
                          struct pt_texture *target, struct pt_error *err);

#endif
