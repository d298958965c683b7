/* The checks that every image reader makes before it allocates. */
#ifndef PT_FORMATS_IMAGE_SIZE_H
#define PT_FORMATS_IMAGE_SIZE_H

#include "base/file.h"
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

/* A header alone must not make us allocate much. `least_bytes` is what the best compression that
 * the format allows would leave of the image. */
static inline bool pt_image_data_check(const struct pt_pixels *shape, const struct pt_file *file,
                                       size_t least_bytes, struct pt_error *err)
{
    return file->size >= least_bytes ||
           pt_refuse(
               err, pt_at(file->path, 0, 0),
               "the file is cut off or damaged: %zu bytes cannot hold %d x %d pixels; copy or "
               "export it again",
               file->size, shape->width, shape->height);
}

#endif
