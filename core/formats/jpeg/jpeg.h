/* JPEG files, through libjpeg if the build found it. */
#ifndef PT_FORMATS_JPEG_JPEG_H
#define PT_FORMATS_JPEG_JPEG_H

#include "base/file.h"
#include "formats/pixels.h"

/* Gives 8-bit grey or RGB, turned upright as the Exif orientation says. CMYK becomes RGB, and
 * colour profiles are ignored. */
bool pt_jpeg_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                  struct pt_error *err);

#endif
