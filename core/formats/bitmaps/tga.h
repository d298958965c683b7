/* Writes Truevision TGA files. */
#ifndef PT_FORMATS_BITMAPS_TGA_H
#define PT_FORMATS_BITMAPS_TGA_H

#include "base/error.h"
#include "formats/pixels.h"

#include <stdio.h>

/* Takes pixels of 8 bits, on any thread. The file is uncompressed, with the bottom row first, which
 * is the form that every importer reads. */
bool pt_tga_write(FILE *stream, const struct pt_pixels *pixels, struct pt_error *err);

#endif
