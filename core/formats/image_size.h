/* The check that every image reader makes before it allocates. */
#ifndef PT_FORMATS_IMAGE_SIZE_H
#define PT_FORMATS_IMAGE_SIZE_H

#include "base/error.h"
#include "base/limits.h"
#include "formats/pixels.h"

static inline bool pt_image_size_check(const struct pt_pixels *shape, const char *path,
                                       struct pt_error *err)
{
    if (shape->width <= PT_MAX_IMAGE_SIDE && shape->height <= PT_MAX_IMAGE_SIDE)
        return true;
    return pt_refuse(err, pt_at(path, 0, 0),
                     "the image is %d x %d pixels, but a side may be at most %d; scale it down",
                     shape->width, shape->height, PT_MAX_IMAGE_SIDE);
}

#endif
