/* The formats in which GPUs sample blocks of 4 x 4 texels. */
#ifndef PT_FORMATS_BLOCKS_H
#define PT_FORMATS_BLOCKS_H

#include <stddef.h>

/* Up to BC7, in the order of PT_COMPRESSION_CHOICES. The others are only read. */
enum pt_compression {
    PT_UNCOMPRESSED,
    PT_BC1,
    PT_BC3,
    PT_BC4,
    PT_BC5,
    PT_BC6H,
    PT_BC7,
    PT_BC2,
    PT_BC4_SIGNED,
    PT_BC5_SIGNED,
    PT_BC6H_SIGNED
};
#define PT_COMPRESSION_CHOICES PT_CHOICES("none", "bc1", "bc3", "bc4", "bc5", "bc6h", "bc7")

static inline size_t pt_block_bytes(enum pt_compression compression)
{
    return compression == PT_BC1 || compression == PT_BC4 || compression == PT_BC4_SIGNED ? 8 : 16;
}

static inline size_t pt_blocks_size(enum pt_compression compression, int width, int height)
{
    return pt_block_bytes(compression) * ((width + 3) / 4) * ((height + 3) / 4);
}

#endif
