/* OpenEXR files, through its libraries if the build found it. */
#ifndef PT_FORMATS_EXR_EXR_H
#define PT_FORMATS_EXR_EXR_H

#include "formats/decoded.h"

#include <stdio.h>

/* Gives the display window of the first part, as floats. Of several layers it takes the one without
 * a name, or else Blender's "Combined", or else the first. */
pt_decoder pt_exr_read;

/* If not, the error is PT_BAD_INPUT without a place, and names the package to install. */
bool pt_exr_available(struct pt_error *err);

/* Writes float pixels as the ZIP-compressed channels Y, YA, RGB or RGBA, of 16 `bits` (half) or 32.
 * The numbers go in as they are; readers take colour to be linear and premultiplied. The stream
 * must be new and seekable. Any thread may call it. */
bool pt_exr_write(FILE *stream, const struct pt_pixels *pixels, int bits, struct pt_error *err);

#endif
