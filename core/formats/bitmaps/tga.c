/* Not through stb's writer, whose grey with alpha engines do not load. */
#include "formats/bitmaps/tga.h"

#include "base/memory.h"

#include <errno.h>
#include <string.h>

bool pt_tga_write(FILE *stream, const struct pt_pixels *pixels, struct pt_error *err)
{
    enum { COLOR = 2, GREY = 3 };
    static const uint8_t sources[5][4] = {[2] = {0, 0, 0, 1}, [3] = {2, 1, 0}, [4] = {2, 1, 0, 3}};
    static const char footer[] = "\0\0\0\0\0\0\0\0TRUEVISION-XFILE.";
    const size_t width = pixels->width, stored = pixels->channels == 2 ? 4 : pixels->channels;
    const uint8_t header[18] = {
        [2] = stored == 1 ? GREY : COLOR, [12] = width & 255,         [13] = width >> 8,
        [14] = pixels->height & 255,      [15] = pixels->height >> 8, [16] = 8 * stored,
        [17] = stored == 4 ? 8 : 0};
    struct pt_arena scratch = {0};
    uint8_t *row = pt_alloc(&scratch, width, stored, err);
    if (!row)
        return false;
    bool ok = fwrite(header, sizeof header, 1, stream) == 1;
    for (int y = pixels->height - 1; ok && y >= 0; y--) {
        const uint8_t *from = (const uint8_t *)pixels->data + y * pt_pixels_row_bytes(pixels);
        for (size_t x = 0; x < width; x++, from += pixels->channels)
            for (size_t c = 0; c < stored; c++)
                row[x * stored + c] = from[sources[pixels->channels][c]];
        ok = fwrite(row, stored, width, stream) == width;
    }
    ok = (ok && fwrite(footer, sizeof footer, 1, stream) == 1) ||
         pt_fail(err, PT_FAILED, "cannot write the TGA: %s", strerror(errno));
    pt_arena_clear(&scratch);
    return ok;
}
