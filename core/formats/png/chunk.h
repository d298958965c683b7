/* The chunks that still and animated PNGs share. */
#ifndef PT_FORMATS_PNG_CHUNK_H
#define PT_FORMATS_PNG_CHUNK_H

#include "base/file.h"
#include "formats/png/deflate.h"

#include <stdio.h>

struct pt_png_chunk {
    const char *type; /* four characters */
    struct pt_file body;
    size_t next; /* the offset of the one after; 0 before the first */
};

/* False at IEND, or if the next is not whole. Its checksum is not looked at. */
bool pt_png_next_chunk(const struct pt_file *file, struct pt_png_chunk *chunk);

/* The first of a type; its body is empty if there is none. */
struct pt_png_chunk pt_png_find_chunk(const struct pt_file *file, const char type[4]);

/* Four bytes, the highest first; 0 beyond the end. */
uint32_t pt_png_number(const struct pt_file *file, size_t offset);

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
