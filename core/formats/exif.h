/* The orientation that a camera notes in a file, as in Exif 2.3 (CIPA DC-008). */
#ifndef PT_FORMATS_EXIF_H
#define PT_FORMATS_EXIF_H

#include <stddef.h>
#include <stdint.h>

/* From 1 to 8, given a JPEG's APP1 marker or the Exif chunk of a PNG or WebP; 0 if it holds none.
 */
int pt_exif_orientation(const uint8_t *marker, size_t size);

#endif
