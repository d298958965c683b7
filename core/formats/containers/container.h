/* Files that hold a whole texture as a GPU takes it: levels, of faces, of layers. */
#ifndef PT_FORMATS_CONTAINERS_CONTAINER_H
#define PT_FORMATS_CONTAINERS_CONTAINER_H

#include "base/pool.h"
#include "formats/blocks.h"
#include "formats/pixels.h"

#include <stdint.h>
#include <stdio.h>

struct pt_texture_file {
    struct pt_pixels
        shape; /* of the largest level: of 8 bits, or of floats that are stored as halves */
    enum pt_compression compression;
    bool srgb, premultiplied;
    int levels, faces, layers; /* there are no layers unless it is an array */
    /* For each layer, each of its faces, and each of their levels: pixels like `shape`, or blocks.
     * A cube's faces are +X, -X, +Y, -Y, +Z, -Z. */
    const void **surfaces;

    int zstd;  /* KTX2: a level of that, or 0 for none */
    bool dx10; /* DDS: the newer header, even if the old one could hold the texels */
};

struct pt_container {
    const char *extension;
    bool (*write)(FILE *stream, const struct pt_texture_file *texture, struct pt_pool *pool,
                  struct pt_error *err);
};

extern const struct pt_container pt_dds, pt_ktx2;

/* By the extension; NULL for any other. */
const struct pt_container *pt_container_of(const char *path);

/* If not, the error is PT_BAD_INPUT without a place, and names the package. */
bool pt_zstd_available(struct pt_error *err);

/* The rest is for the containers. */

/* The pixels' channel for each of a stored texel's; -1 is opaque. */
struct pt_texel_order {
    int count, channels[4];
};

struct pt_texel_order pt_rgba_order(const struct pt_pixels *shape);

size_t pt_surface_size(const struct pt_texture_file *texture, int level,
                       struct pt_texel_order order);

/* Of the layer and face with this number. */
void pt_surface_store(const struct pt_texture_file *texture, int number, int level,
                      struct pt_texel_order order, uint8_t *to);

#endif
