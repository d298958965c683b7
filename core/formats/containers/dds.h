/* The header of a DirectDraw Surface, as 32-bit words. Private to this folder, but for the reader.
 */
#ifndef PT_FORMATS_CONTAINERS_DDS_H
#define PT_FORMATS_CONTAINERS_DDS_H

#include "formats/decoded.h"

#define PT_FOUR_CC(a, b, c, d) ((a) | (b) << 8 | (c) << 16 | (d) << 24)

enum pt_dds_word {
    PT_DDS_SIZE = 1,
    PT_DDS_FLAGS,
    PT_DDS_HEIGHT,
    PT_DDS_WIDTH,
    PT_DDS_PITCH,
    PT_DDS_DEPTH,
    PT_DDS_LEVELS,
    PT_DDS_FORMAT_SIZE = 19,
    PT_DDS_FORMAT_FLAGS,
    PT_DDS_FOUR_CC,
    PT_DDS_BIT_COUNT,
    PT_DDS_MASKS,
    PT_DDS_CAPS = 27,
    PT_DDS_CAPS_2,
    PT_DDS_DXGI = 32, /* the newer header goes on from here */
    PT_DDS_DIMENSION,
    PT_DDS_KIND,
    PT_DDS_LAYERS,
    PT_DDS_ALPHA_MODE,
    PT_DDS_WORDS,
};

enum { PT_DDS_ALPHA = 0x1, PT_DDS_BY_FOUR_CC = 0x4, PT_DDS_RGB = 0x40, PT_DDS_LUMINANCE = 0x20000 };
enum { PT_DDS_WHOLE_CUBE = 0xfe00, PT_DDS_KIND_CUBE = 4, PT_DDS_PREMULTIPLIED = 2 };

/* The largest level of the first layer. */
bool pt_dds_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err);

#endif
