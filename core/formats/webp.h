/* WebP files, through libwebp if the build found it. */
#ifndef PT_FORMATS_WEBP_H
#define PT_FORMATS_WEBP_H

#include "base/file.h"
#include "formats/pixels.h"

/* Gives 8-bit RGB or RGBA. An animation is refused. */
bool pt_webp_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                  struct pt_error *err);

#endif
