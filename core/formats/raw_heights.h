/* Heights of 16 bits without a header, as terrain tools exchange them. */
#ifndef PT_FORMATS_RAW_HEIGHTS_H
#define PT_FORMATS_RAW_HEIGHTS_H

#include "formats/decoded.h"

/* A `width` of 0 stands for a square. The low byte comes first, unless the other order is far
 * smoother. */
bool pt_raw_heights_read(struct pt_arena *arena, const struct pt_file *file, int width,
                         struct pt_decoded *out, struct pt_error *err);

#endif
