#include "formats/exif.h"

#include <string.h>

enum { TIFF_MAGIC = 42, ORIENTATION_TAG = 0x112, LONG_TYPE = 4, ENTRY_BYTES = 12 };

/* A number in a TIFF structure, whose first byte tells the byte order; 0 beyond its end. */
static uint32_t tiff_number(const uint8_t *tiff, size_t size, uint64_t offset, int bytes)
{
    uint32_t value = 0;
    for (int i = 0; i < bytes && offset + bytes <= size; i++)
        value = value << 8 | tiff[offset + (tiff[0] == 'M' ? i : bytes - 1 - i)];
    return value;
}

int pt_exif_orientation(const uint8_t *marker, size_t size)
{
    static const char signature[] = "Exif\0";
    const size_t skipped = size >= sizeof signature && !memcmp(marker, signature, sizeof signature)
                               ? sizeof signature
                               : 0;
    const uint8_t *tiff = marker + skipped;
    size -= skipped;
    if (tiff_number(tiff, size, 2, 2) != TIFF_MAGIC)
        return 0;
    uint64_t directory = tiff_number(tiff, size, 4, 4), entry = directory + 2;
    for (uint32_t left = tiff_number(tiff, size, directory, 2); left && entry < size;
         left--, entry += ENTRY_BYTES) {
        /* It should be a short, but some phones write a long. */
        int bytes = tiff_number(tiff, size, entry + 2, 2) == LONG_TYPE ? 4 : 2;
        uint32_t value = tiff_number(tiff, size, entry + 8, bytes);
        if (tiff_number(tiff, size, entry, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
            return (int)value;
    }
    return 0;
}
