/* TIFF files, through libtiff if the build found it. */
#ifndef PT_FORMATS_TIFF_H
#define PT_FORMATS_TIFF_H

#include "formats/decoded.h"

/* Whole numbers become 8 or 16 bits, and all floats 32. Palettes and inks become RGB, and the first
 * extra channel is alpha. */
pt_decoder pt_tiff_read;

#endif
