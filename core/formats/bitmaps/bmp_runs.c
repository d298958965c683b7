/* The run-length forms of a BMP, of 8 and of 4 bits to a pixel. */
#include "formats/bitmaps/read.h"

#include "formats/image_size.h"

#include <string.h>

enum {
    AT_PIXELS = 10,
    AT_HEADER_SIZE = 14,
    AT_WIDTH = 18,
    AT_HEIGHT = 22,
    AT_BITS = 28,
    AT_COMPRESSION = 30,
    SHORTEST_HEADER = 54
};
enum { RLE8 = 1, RLE4 = 2 };
enum { END_OF_LINE, END_OF_IMAGE, SKIP };

/* Writers may fill the padding of a row, so what falls outside is dropped. */
static bool expand(const struct pt_file *file, size_t at, bool nibbles, size_t stride,
                   size_t height, uint8_t *to)
{
    const uint8_t *bytes = (const uint8_t *)file->data;
    size_t x = 0, y = 0;
    while (at + 2 <= file->size && y < height) {
        const size_t run = bytes[at], code = bytes[at + 1],
                     count = run           ? run
                             : code > SKIP ? code
                                           : 0;
        const size_t follows = run            ? 0
                               : code == SKIP ? 2
                                              : ((nibbles ? (count + 1) / 2 : count) + 1) / 2 * 2;
        at += 2;
        if (at + follows > file->size || (!run && code == END_OF_IMAGE))
            return !follows;
        for (size_t i = 0; i < count && x + i < stride; i++) {
            const size_t value = run ? code : bytes[at + (nibbles ? i / 2 : i)];
            to[y * stride + x + i] = !nibbles ? value : i % 2 ? value & 15 : value >> 4;
        }
        x = count ? x + count : code == SKIP ? x + bytes[at] : 0;
        y += count ? 0 : code == SKIP ? bytes[at + 1] : 1;
        at += follows;
    }
    return y >= height;
}

bool pt_bmp_expand(struct pt_arena *arena, struct pt_file *file, struct pt_error *err)
{
    const size_t compression = pt_file_number(file, AT_COMPRESSION, 4),
                 start = pt_file_number(file, AT_PIXELS, 4);
    if (pt_file_number(file, AT_HEADER_SIZE, 4) < 40 ||
        (compression != RLE8 && compression != RLE4))
        return true;
    const struct pt_pixels shape = {.width = (int)pt_file_number(file, AT_WIDTH, 4),
                                    .height = (int)pt_file_number(file, AT_HEIGHT, 4)};
    if (shape.width < 1 || shape.height < 1 || start < SHORTEST_HEADER || start > file->size)
        return pt_image_damaged(file, "BMP", "its header makes no sense", err);
    const size_t stride = ((size_t)shape.width + 3) / 4 * 4, size = start + stride * shape.height;
    char *plain = NULL;
    if (!pt_image_size_check(&shape, file->path, err) ||
        !pt_image_data_check(&shape, file, size / 1024, err) ||
        !(plain = pt_alloc(arena, size + 1, 1, err)))
        return false;
    memcpy(plain, file->data, start);
    plain[AT_BITS] = 8;
    plain[AT_COMPRESSION] = 0;
    if (!expand(file, start, compression == RLE4, stride, shape.height, (uint8_t *)plain + start))
        return pt_image_damaged(file, "BMP", "it ends before its last row", err);
    file->data = plain;
    file->size = size;
    return true;
}
