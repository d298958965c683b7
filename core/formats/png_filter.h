/* PNG's row filters, in loops that compilers vectorise. */
#ifndef PT_FORMATS_PNG_FILTER_H
#define PT_FORMATS_PNG_FILTER_H

#include "base/memory.h"
#include "formats/pixels.h"

#include <stdint.h>

/* The values are those in the file. */
enum pt_png_filter {
    PT_PNG_NONE = 0,
    PT_PNG_PAETH = 4,
};

/* `count` rows from row `first` on, each as its filter's byte and then its filtered bytes. */
uint8_t *pt_png_filter_rows(struct pt_arena *arena, const struct pt_pixels *pixels, int first,
                            int count, enum pt_png_filter filter, struct pt_error *err);

#endif
