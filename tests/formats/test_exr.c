#include "base/hash.h"
#include "formats/exr/exr.h"
#include "support/test.h"

#ifdef PT_HAVE_OPENEXR

#include <zlib.h>

/* The files are read here from the published layout, so that a fault that the library's writer and
 * reader share cannot hide. */
enum { CHUNK_ROWS = 16 };

static uint32_t number_at(const void *at, int bytes)
{
    uint32_t value = 0;
    while (bytes--)
        value = value << 8 | ((const uint8_t *)at)[bytes];
    return value;
}

static float value_at(const uint8_t *at, int bits)
{
    uint32_t code = number_at(at, bits / 8);
    float value;
    memcpy(&value, &code, sizeof value);
    if (bits == 32)
        return value;
    int exponent = code >> 10 & 31, fraction = code & 1023;
    value = exponent ? ldexpf(1024 + fraction, exponent - 25) : ldexpf(fraction, -24);
    return code >> 15 ? -value : value;
}

/* Gives the channels' one-letter names in the file's order, and returns the table of chunks. */
static const char *read_header(const struct pt_file *file, char names[5])
{
    assert_memory_equal(file->data, "v/1\x01", 4);
    const char *at = file->data + 8;
    while (*at) {
        const char *name = at;
        at += strlen(at) + 1;
        at += strlen(at) + 1 + 4;
        if (!strcmp(name, "compression"))
            assert_int_equal(*at, 3);
        for (int i = 0; !strcmp(name, "channels") && i < 4 && at[18 * i]; i++)
            names[i] = at[18 * i];
        at += number_at(at - 4, 4);
    }
    return at + 1;
}

/* A chunk that is as long as its rows is not compressed. */
static const uint8_t *unzip(const char *chunk, size_t size)
{
    const uint8_t *data = (const uint8_t *)chunk + 8;
    if (number_at(chunk + 4, 4) == size)
        return data;
    uint8_t *deltas = allocate(size, 1), *bytes = allocate(size, 1), sum = 128;
    assert_int_equal(uncompress(deltas, &(uLongf){size}, data, number_at(chunk + 4, 4)), Z_OK);
    for (size_t i = 0; i < size; i++) {
        sum += deltas[i] - 128;
        bytes[i < size / 2 ? 2 * i : 2 * (i - size / 2) + 1] = sum;
    }
    return bytes;
}

static void check_round_trip(const struct pt_pixels *pixels, int bits)
{
    static const char *const ours[] = {"", "Y", "YA", "RGB", "RGBA"};
    static const char *const sorted[] = {"", "Y", "AY", "BGR", "ABGR"};
    FILE *stream = fopen("a.exr", "wb");
    assert_ok(pt_exr_write(stream, pixels, bits, err));
    fclose(stream);
    struct pt_file file = read_file("a.exr");
    char names[5] = {0};
    const char *table = read_header(&file, names), *order = ours[pixels->channels];
    assert_string_equal(names, sorted[pixels->channels]);
    int width = pixels->width, row_count = width * pixels->channels;
    for (int top = 0; top < pixels->height; top += CHUNK_ROWS, table += 8) {
        int rows = pixels->height - top < CHUNK_ROWS ? pixels->height - top : CHUNK_ROWS;
        const char *chunk = file.data + number_at(table, 4);
        assert_int_equal(number_at(chunk, 4), top);
        const uint8_t *bytes = unzip(chunk, (size_t)rows * row_count * bits / 8);
        for (int i = 0; i < rows * row_count; i++) {
            int pixel = (top + i / row_count) * width + i % width;
            ptrdiff_t channel = strchr(order, names[i % row_count / width]) - order;
            float expected = ((float *)pixels->data)[pixel * pixels->channels + channel];
            assert_near(value_at(bytes + i * bits / 8, bits), expected,
                        bits == 16 ? fmax(fabsf(expected) / 2048, 0x1p-25) : 0);
        }
    }
}

/* The first `noisy` numbers are random, and the rest 0. */
static struct pt_pixels noise(int width, int height, int channels, int noisy)
{
    float *values = allocate((size_t)width * height * channels, sizeof(float));
    for (int i = 0; i < noisy; i++)
        values[i] = ldexpf(pt_hash_unit(pt_hash(i + 1)) - 0.5F, (int)(pt_hash(~i) % 30) - 15);
    return (struct pt_pixels){width, height, channels, 32, values};
}

TEST(every_shape_is_written_as_half_and_as_float)
{
    static const int sizes[][2] = {{1, 1}, {3, 17}, {101, 37}};
    assert_ok(pt_exr_available(err));
    for (size_t i = 0; i < PT_COUNT(sizes); i++) {
        for (int channels = 1; channels <= 4; channels++) {
            int width = sizes[i][0], height = sizes[i][1];
            struct pt_pixels pixels = noise(width, height, channels, width * height * channels);
            check_round_trip(&pixels, 16);
            check_round_trip(&pixels, 32);
        }
    }
}

TEST(chunks_that_zip_to_just_their_own_size_are_read_rightly)
{
    for (int width = 8; width < 32; width++) {
        for (int noisy = 0; noisy <= width; noisy++) {
            struct pt_pixels pixels = noise(width, 1, 1, noisy);
            check_round_trip(&pixels, 16);
        }
    }
}

TEST(a_full_disk_is_an_error)
{
    struct pt_pixels pixels = noise(100, 100, 1, 100 * 100);
    FILE *stream = fopen("/dev/full", "wb");
    assert_false(pt_exr_write(stream, &pixels, 32, err));
    fclose(stream);
    assert_int_equal(err->status, PT_FAILED);
    assert_contains(err->message, "No space");
}

RUN_TESTS(CASE(every_shape_is_written_as_half_and_as_float),
          CASE(chunks_that_zip_to_just_their_own_size_are_read_rightly),
          CASE(a_full_disk_is_an_error))

#else

TEST(the_missing_package_is_named)
{
    assert_refused(pt_exr_available(err), "libopenexr-dev");
}

RUN_TESTS(CASE(the_missing_package_is_named))

#endif
