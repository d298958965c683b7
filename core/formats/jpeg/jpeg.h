/* JPEG files, through libjpeg if the build found it. */
#ifndef PT_FORMATS_JPEG_JPEG_H
#define PT_FORMATS_JPEG_JPEG_H

#include "formats/decoded.h"

#include <stdio.h>

/* Gives 8-bit grey or RGB, turned upright as the Exif orientation says. CMYK becomes RGB, and
 * colour profiles are ignored. */
pt_decoder pt_jpeg_read;

/* If not, the error is PT_BAD_INPUT without a place, and names the package to install. */
bool pt_jpeg_available(struct pt_error *err);

/* Writes pixels of 8 bits without their alpha, and with colour at full resolution, since data may
 * be in it. Any thread may call it. */
bool pt_jpeg_write(FILE *stream, const struct pt_pixels *pixels, int quality, struct pt_error *err);

#endif
