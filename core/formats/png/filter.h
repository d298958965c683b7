/* PNG's row filters, in loops that compilers vectorise. */
#ifndef PT_FORMATS_PNG_FILTER_H
#define PT_FORMATS_PNG_FILTER_H

#include "formats/pixels.h"

#include <stdint.h>

/* The values are those in the file. */
enum pt_png_filter {
    PT_PNG_NONE = 0,
    PT_PNG_PAETH = 4,
};

/* The bytes that filtering `count` rows needs: those of the result, and some to work in. */
size_t pt_png_filter_room(const struct pt_pixels *shape, int count);

/* Puts `count` rows from row `first` on at the start of `room`, each as its filter's byte and then
 * its filtered bytes. */
void pt_png_filter_rows(const struct pt_pixels *pixels, int first, int count,
                        enum pt_png_filter filter, uint8_t *room);

#endif
