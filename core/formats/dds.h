/* Uncompressed DirectDraw Surface files, with the original header, which every reader knows. */
#ifndef PT_FORMATS_DDS_H
#define PT_FORMATS_DDS_H

#include "base/error.h"
#include "formats/pixels.h"

#include <stdio.h>

/* `shape` is that of the largest level, of 8 bits or of floats; its data is not looked at. 8 bits
 * are stored as L8, A8L8 or A8R8G8B8, and floats as R16F or, with more than one channel,
 * as A16B16G16R16F. */
bool pt_dds_write_header(FILE *stream, const struct pt_pixels *shape, int levels, bool cube,
                         struct pt_error *err);

/* After the header come all the levels of each face, from the largest down. A cube's faces are in
 * the order +X, -X, +Y, -Y, +Z, -Z. Floats past a half's range become its largest number. */
bool pt_dds_write_surface(FILE *stream, const struct pt_pixels *pixels, struct pt_error *err);

#endif
