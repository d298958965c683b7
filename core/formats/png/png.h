/* PNG files (ISO/IEC 15948). */
#ifndef PT_FORMATS_PNG_PNG_H
#define PT_FORMATS_PNG_PNG_H

#include "base/file.h"
#include "base/pool.h"
#include "formats/pixels.h"

#include <stdio.h>

/* Reads any type of PNG. Palettes become RGB, tRNS becomes alpha, and 1, 2 and 4 bits are scaled
 * to 8; grey stays grey and 16 bits stay 16. Numbers come as stored: colour chunks are ignored. */
bool pt_png_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                 struct pt_error *err);

/* Writes pixels of 8 or 16 bits, with an sRGB chunk or with no colour chunk at all. Any thread may
 * call it. The pool, which may be NULL, shares the work and does not change the bytes. */
bool pt_png_write(FILE *stream, const struct pt_pixels *pixels, bool srgb, struct pt_pool *pool,
                  struct pt_error *err);

/* Our PNGs have no signature, but no other encoder gives the very bytes that ours does. */
bool pt_png_is_ours(const struct pt_file *file);

#endif
