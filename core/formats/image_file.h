/* Reads an image in whichever format it turns out to be. */
#ifndef PT_FORMATS_IMAGE_FILE_H
#define PT_FORMATS_IMAGE_FILE_H

#include "formats/decoded.h"

#define PT_IMAGE_FORMATS \
    "PNG, JPEG, WebP, EXR, Radiance HDR, TIFF, TGA, BMP, DDS, KTX2 and raw 16-bit heights"

/* The format is told by the first bytes and not by the name. Others are refused by name. */
pt_decoder pt_image_file_decode;

/* Such as "a TIFF image". */
const char *pt_image_file_kind(const struct pt_file *file);

/* For an asset's textures, which the CPU looks at: pixels of 8 or 16 bits, or a refusal. */
bool pt_image_file_read(struct pt_arena *arena, const struct pt_file *file, struct pt_pixels *out,
                        struct pt_error *err);

/* A format that a glTF's images may have. */
struct pt_image_type {
    const char *mime, *extension;
    bool core; /* it needs no extension of glTF */
};

/* By the first bytes; NULL for any other format. */
const struct pt_image_type *pt_image_type_of(const void *bytes, size_t size);

/* Fails unless the file is an image of such a type. It is decoded, or if this build cannot do that,
 * its layout is checked against its size. */
bool pt_image_file_verify(const struct pt_file *file, struct pt_error *err);

#endif
