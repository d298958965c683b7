/* Textures. Row 0 is the top of an image, so y and gl_FragCoord.y run downward. */
#ifndef PT_GPU_TEXTURE_H
#define PT_GPU_TEXTURE_H

#include "formats/blocks.h"
#include "gpu/device.h"

/* In memory a texel has its channels' own type, except that the 16F formats travel as float. */
enum pt_format {
    PT_RGBA32F,
    PT_RGB32F, /* cannot be drawn to */
    PT_RG32F,
    PT_R32F,
    PT_RGBA16F,
    PT_RG16F,
    PT_R16F,
    PT_RGBA16,
    PT_RGB16, /* cannot be drawn to */
    PT_RG16,
    PT_R16,
    PT_RGBA8,
    PT_SRGBA8, /* its colour is sampled as linear light */
    PT_RGB8,   /* cannot be drawn to */
    PT_RG8,
    PT_R8,
    PT_RGBA32UI,
    PT_RG32UI,
    PT_R32UI,
    PT_R16UI,
    PT_R8UI,
    PT_DEPTH32F,
    PT_DEPTH16,
};

enum pt_texture_shape {
    PT_TEXTURE_2D,
    PT_TEXTURE_3D,
    PT_TEXTURE_ARRAY,
    PT_TEXTURE_CUBE,        /* its faces are six layers */
    PT_TEXTURE_MULTISAMPLE, /* 2D, with the device's `samples`; drawn to, and read by texelFetch */
    PT_TEXTURE_LIST,        /* a samplerBuffer of `width` texels; not for 16F or RGB formats */
};

struct pt_texture_desc {
    int width, height, depth; /* 0 counts as 1 */
    enum pt_format format;
    enum pt_texture_shape shape;
    int levels;       /* of mips; 0 counts as 1 */
    bool grey;        /* one channel samples as (r, r, r, 1), and two as (r, r, r, g) */
    const void *data; /* tightly packed; without it the texture starts as zeros */
};

struct pt_texture {
    int width, height, depth, levels;
    enum pt_format format;
    enum pt_texture_shape shape;
    struct pt_gpu *gpu;
    unsigned name, storage;
    struct pt_usage *usage, own_usage; /* by a pointer, since reading counts too */
};

/* Goes with `arena`, or earlier by pt_free. A size past the device's limit is PT_BAD_INPUT. */
struct pt_texture *pt_texture_create(struct pt_gpu *gpu, struct pt_arena *arena,
                                     const struct pt_texture_desc *desc, struct pt_error *err);

/* Of compressed blocks. It can only be sampled; one channel is grey. */
struct pt_texture *pt_texture_of_blocks(struct pt_gpu *gpu, struct pt_arena *arena,
                                        enum pt_compression compression, int width, int height,
                                        const void *blocks, struct pt_error *err);

/* The bytes that level 0 takes in memory. */
size_t pt_texture_bytes(const struct pt_texture *texture);

/* Replaces level 0; NULL clears it to zeros. */
bool pt_texture_write(struct pt_texture *texture, const void *data, struct pt_error *err);

/* Waits for the GPU and copies `count` layers from `first`. For frames, see readback.h. */
bool pt_texture_read_layers(const struct pt_texture *texture, int first, int count, void *data,
                            struct pt_error *err);
bool pt_texture_read(const struct pt_texture *texture, void *data, struct pt_error *err);

/* Likewise a part of a 2D texture, of less than 2 GB. */
bool pt_texture_read_area(const struct pt_texture *texture, int x, int y, int width, int height,
                          void *data, struct pt_error *err);

/* Copies level 0 between textures of one format and size. */
bool pt_texture_copy(const struct pt_texture *from, struct pt_texture *to, struct pt_error *err);

/* The levels down to one texel. */
int pt_full_mip_count(int width, int height);

/* Fills the other levels from level 0, with the driver's own filter. */
bool pt_texture_make_mips(struct pt_texture *texture, struct pt_error *err);

/* A simulation's state: a pass reads `front` and draws to `back`, and then they swap. */
struct pt_pair {
    struct pt_texture *front, *back;
};

/* The data, if any, goes to the front. */
bool pt_pair_create(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_texture_desc *desc,
                    struct pt_pair *pair, struct pt_error *err);

/* Always true, for `pt_pass_run(...) && pt_swap(&pair)`. */
static inline bool pt_swap(struct pt_pair *pair)
{
    *pair = (struct pt_pair){pair->back, pair->front};
    return true;
}

#endif
