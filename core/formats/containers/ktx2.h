/* KTX 2.0: what its reader and its writer share. */
#ifndef PT_FORMATS_CONTAINERS_KTX2_H
#define PT_FORMATS_CONTAINERS_KTX2_H

#include "formats/decoded.h"

enum { PT_KTX2_HEADER_BYTES = 80, PT_KTX2_ZSTANDARD = 2 };

/* The largest level of the first layer, if it is RGBA, grey or one of BC1 to BC7. */
pt_decoder pt_ktx2_read;

#endif
