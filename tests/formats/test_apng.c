#include "base/hash.h"
#include "formats/png/apng.h"
#include "formats/png/chunk.h"
#include "formats/png/png.h"
#include "support/test.h"

#include <zlib.h>

enum { WIDTH = 200, HEIGHT = 100, FRAMES = 3, FRAME_BYTES = WIDTH * HEIGHT * 4 };

static struct pt_pixels frame_pixels(int frame)
{
    uint8_t *bytes = allocate(FRAME_BYTES, 1);
    for (int i = 0; i < FRAME_BYTES; i++)
        bytes[i] = (uint8_t)pt_hash_next(frame, i);
    return (struct pt_pixels){WIDTH, HEIGHT, 4, 8, bytes};
}

static struct pt_file animate(int frames, double fps, bool loop)
{
    struct pt_apng apng = {.stream = fopen("a.apng", "wb"),
                           .shape = {WIDTH, HEIGHT, 4, 8, NULL},
                           .frames = frames,
                           .fps = fps,
                           .loop = loop};
    assert_ok(pt_apng_begin(&apng, err));
    for (int frame = 0; frame < frames; frame++) {
        struct pt_pixels pixels = frame_pixels(frame);
        struct pt_png_data data;
        assert_ok(pt_png_deflate(arena, &pixels, PT_PNG_SMALL, NULL, &data, err));
        assert_ok(pt_apng_append(&apng, &data, err));
    }
    assert_ok(pt_apng_end(&apng, err));
    fclose(apng.stream);
    return read_file("a.apng");
}

static uint32_t number_at(const char *at)
{
    const uint8_t *bytes = (const uint8_t *)at;
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* The first chunk of a type, from its data on. */
static const char *find_chunk(const struct pt_file *file, const char *type)
{
    const char *found = memmem(file->data, file->size, type, 4);
    require(found, "no %s chunk", type);
    return found + 4;
}

/* Checks every chunk's CRC and sequence number, and makes a still PNG of one frame's data. */
static struct pt_file extract_frame(const struct pt_file *file, int wanted)
{
    FILE *still = fopen("still.png", "wb");
    assert_ok(
        pt_png_write_header(still, &(struct pt_pixels){WIDTH, HEIGHT, 4, 8, NULL}, false, err));
    int frame = -1;
    uint32_t sequence = 0, size;
    for (const char *at = file->data + 8; at < file->data + file->size; at += size + 12) {
        size = number_at(at);
        assert_int_equal(crc32(0, (const Bytef *)at + 4, size + 4), number_at(at + 8 + size));
        int skipped = at[4] == 'f' ? 4 : 0;
        if (skipped)
            assert_int_equal(number_at(at + 8), sequence++);
        if (!memcmp(at + 4, "fcTL", 4)) {
            assert_true(size == 26 && number_at(at + 12) == WIDTH && number_at(at + 16) == HEIGHT);
            frame++;
        } else if (frame == wanted && !memcmp(at + 4, frame ? "fdAT" : "IDAT", 4)) {
            assert_ok(
                pt_png_write_chunk(still, "IDAT", NULL, at + 8 + skipped, size - skipped, err));
        }
    }
    assert_int_equal(frame + 1, FRAMES);
    assert_ok(pt_png_write_chunk(still, "IEND", NULL, NULL, 0, err));
    fclose(still);
    return read_file("still.png");
}

static void assert_shows(struct pt_file file, int frame)
{
    struct pt_pixels pixels;
    assert_ok(pt_png_read(arena, &file, &pixels, err));
    assert_memory_equal(pixels.data, frame_pixels(frame).data, FRAME_BYTES);
}

TEST(frames_come_in_order_and_the_first_is_the_still_image)
{
    struct pt_file file = animate(FRAMES, 30, true);
    assert_int_equal(number_at(find_chunk(&file, "acTL")), FRAMES);
    assert_shows(file, 0);
    for (int frame = 0; frame < FRAMES; frame++)
        assert_shows(extract_frame(&file, frame), frame);
}

TEST(it_plays_for_ever_or_once)
{
    for (int loop = 0; loop < 2; loop++) {
        struct pt_file file = animate(1, 30, loop);
        assert_int_equal(number_at(find_chunk(&file, "acTL") + 4), loop ? 0 : 1);
    }
}

TEST(the_delay_is_the_nearest_simple_fraction)
{
    static const struct {
        double fps;
        uint32_t numerator, denominator;
    } cases[] = {{30, 1, 30},  {12.5, 2, 25},   {29.97, 100, 2997}, {30000 / 1001.0, 1001, 30000},
                 {0.1, 10, 1}, {1e9, 1, 65535}, {1e-9, 65535, 1}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct pt_file file = animate(1, cases[i].fps, true);
        assert_int_equal(number_at(find_chunk(&file, "fcTL") + 20),
                         cases[i].numerator << 16 | cases[i].denominator);
    }
}

RUN_TESTS(CASE(frames_come_in_order_and_the_first_is_the_still_image),
          CASE(it_plays_for_ever_or_once), CASE(the_delay_is_the_nearest_simple_fraction))
