/* An image file's first picture, and what the file says of it. */
#ifndef PT_FORMATS_DECODED_H
#define PT_FORMATS_DECODED_H

#include "base/file.h"
#include "formats/blocks.h"
#include "formats/pixels.h"

struct pt_decoded {
    struct pt_pixels pixels;         /* floats are linear light */
    enum pt_compression compression; /* if any, the data are blocks, a face after another */
    bool premultiplied;              /* in linear light */
    bool cube;                       /* six faces in a row */
    const char *remark;              /* a constant: what the file says, and is not honoured */
    bool several;                    /* the file has further frames, pages or layers */
};

typedef bool pt_decoder(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                        struct pt_error *err);

static inline size_t pt_decoded_size(const struct pt_decoded *decoded)
{
    const struct pt_pixels *pixels = &decoded->pixels;
    const int faces = decoded->cube ? 6 : 1;
    return decoded->compression
               ? faces * pt_blocks_size(decoded->compression, pixels->width / faces, pixels->height)
               : pt_pixels_row_bytes(pixels) * pixels->height;
}

/* Checks the size against the limit, and allocates the data. */
bool pt_pixels_allocate(struct pt_arena *arena, const struct pt_file *file,
                        struct pt_pixels *pixels, struct pt_error *err);

/* Runs a decoder that was not made for untrusted files in the second process, if there is one. */
bool pt_decode_apart(struct pt_arena *arena, const char *library, pt_decoder *decoder,
                     const struct pt_file *file, struct pt_decoded *out, struct pt_error *err);

/* Turns pixels upright, by an Exif orientation from 1 to 8; any other leaves them. */
bool pt_pixels_orient(struct pt_arena *arena, struct pt_pixels *pixels, int orientation,
                      struct pt_error *err);

/* For 8 or 16 bits whose stored numbers, not their light, were multiplied by alpha. */
void pt_pixels_straighten(const struct pt_pixels *pixels);

/* Always false. */
bool pt_image_damaged(const struct pt_file *file, const char *format, const char *how,
                      struct pt_error *err);
bool pt_image_needs(const struct pt_file *file, const char *format, const char *package,
                    struct pt_error *err);

#endif
