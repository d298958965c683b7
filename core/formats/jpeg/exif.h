/* The orientation that a camera notes in a JPEG, as in Exif 2.3 (CIPA DC-008). */
#ifndef PT_FORMATS_JPEG_EXIF_H
#define PT_FORMATS_JPEG_EXIF_H

#include <stddef.h>
#include <stdint.h>

/* From 1 to 8, given the content of an APP1 marker; 0 if it holds none. */
int pt_exif_orientation(const uint8_t *marker, size_t size);

#endif
