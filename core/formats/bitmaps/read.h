/* TGA, BMP and Radiance HDR files, through libstb if the build found it. */
#ifndef PT_FORMATS_BITMAPS_READ_H
#define PT_FORMATS_BITMAPS_READ_H

#include "formats/decoded.h"

/* A TGA has no signature, so this asks whether its header makes sense. */
bool pt_is_tga(const struct pt_file *file);

pt_decoder pt_tga_read, pt_bmp_read, pt_hdr_read;

/* Private to this folder: a BMP of runs, which stb does not read, as a plain one. Any other stays
 * as it is. */
bool pt_bmp_expand(struct pt_arena *arena, struct pt_file *file, struct pt_error *err);

#endif
