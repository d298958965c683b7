/* OpenEXR files, through OpenEXR's C library if the build found it. */
#ifndef PT_FORMATS_EXR_H
#define PT_FORMATS_EXR_H

#include "base/error.h"
#include "formats/pixels.h"

#include <stdio.h>

/* If not, the error is PT_BAD_INPUT without a place, and names the package to install. */
bool pt_exr_available(struct pt_error *err);

/* Writes float pixels as the ZIP-compressed channels Y, YA, RGB or RGBA, of 16 `bits` (half) or 32.
 * The numbers go in as they are; readers take colour to be linear and premultiplied. The stream
 * must be new and seekable. Any thread may call it. */
bool pt_exr_write(FILE *stream, const struct pt_pixels *pixels, int bits, struct pt_error *err);

#endif
