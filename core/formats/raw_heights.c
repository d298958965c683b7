#include "formats/raw_heights.h"

#include "base/hash.h"
#include "base/limits.h"

#include <byteswap.h>
#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 4096, FAR_SMOOTHER = 4, LONGEST_ASPECT = 16 };

static int height_at(const struct pt_file *file, size_t index, bool swapped)
{
    const uint16_t number = (uint16_t)pt_file_number(file, 2 * index, 2);
    return swapped ? bswap_16(number) : number;
}

/* Between heights that lie `apart` in the file. */
static double roughness(const struct pt_file *file, size_t apart, bool swapped)
{
    double sum = 0;
    for (uint32_t i = 0; i < SAMPLES && apart < file->size / 2; i++) {
        const size_t at = pt_hash(i) % (file->size / 2 - apart);
        sum += abs(height_at(file, at, swapped) - height_at(file, at + apart, swapped));
    }
    return sum;
}

/* The width at which each row is most like the next; 0 if none divides the file. */
static size_t likeliest_width(const struct pt_file *file, bool swapped)
{
    const size_t count = file->size / 2;
    size_t best = 0;
    for (size_t width = 1; width <= PT_MAX_IMAGE_SIDE; width++)
        if (count % width == 0 && width <= LONGEST_ASPECT * (count / width) &&
            count / width <= LONGEST_ASPECT * width &&
            (!best || roughness(file, width, swapped) < roughness(file, best, swapped)))
            best = width;
    return best;
}

bool pt_raw_heights_read(struct pt_arena *arena, const struct pt_file *file, int width,
                         struct pt_decoded *out, struct pt_error *err)
{
    const struct pt_place place = pt_at(file->path, 0, 0);
    const size_t count = file->size / 2,
                 side = width ? (size_t)width : (size_t)lround(sqrt((double)count));
    if (!count || file->size % 2 || (width && count % side))
        return pt_refuse(err, place,
                         "the file's %zu bytes are no whole number of rows of 16-bit heights",
                         file->size);
    const bool swapped = FAR_SMOOTHER * roughness(file, 1, true) < roughness(file, 1, false);
    const size_t likely = width ? side : likeliest_width(file, swapped);
    if (!width && side * side != count &&
        (!likely || roughness(file, likely, swapped) > FAR_SMOOTHER * roughness(file, 1, swapped)))
        return pt_refuse(
            err, place,
            "the file's %zu heights of 16 bits make no square; if it is whole, set \"raw_width\"",
            count);
    if (!width &&
        (side * side != count || (likely && FAR_SMOOTHER * roughness(file, likely, swapped) <
                                                roughness(file, side, swapped))))
        return pt_refuse(err, place,
                         "the heights are no square, but seem to be %zu x %zu; set \"raw_width\"",
                         likely, count / likely);
    *out = (struct pt_decoded){
        .pixels = {.width = (int)side, .height = (int)(count / side), .channels = 1, .bits = 16}};
    if (!pt_pixels_allocate(arena, file, &out->pixels, err))
        return false;
    for (size_t i = 0; i < count; i++)
        pt_pixels_set(&out->pixels, i, height_at(file, i, swapped));
    return true;
}
