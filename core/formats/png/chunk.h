/* Writes the chunks that still and animated PNGs share. */
#ifndef PT_FORMATS_PNG_CHUNK_H
#define PT_FORMATS_PNG_CHUNK_H

#include "formats/png/deflate.h"

#include <stdio.h>

/* An animation numbers some of its chunks: unless `sequence` is NULL, its value goes before the
 * data and it is counted up. */
bool pt_png_write_chunk(FILE *stream, const char type[4], uint32_t *sequence, const void *data,
                        size_t size, struct pt_error *err);

/* The signature, IHDR and, if asked for, sRGB. The shape's data is not looked at. */
bool pt_png_write_header(FILE *stream, const struct pt_pixels *shape, bool srgb,
                         struct pt_error *err);

/* One image as IDAT chunks or, with a `sequence`, as fdAT chunks. */
bool pt_png_write_data(FILE *stream, const struct pt_png_data *data, uint32_t *sequence,
                       struct pt_error *err);

#endif
