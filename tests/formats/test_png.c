#include "base/hash.h"
#include "formats/image_file.h"
#include "formats/png/png.h"
#include "support/test.h"

#include <glob.h>
#include <png.h>
#include <zlib.h>

/* A file for libpng to write. With `transparent`, it has a tRNS chunk. */
struct recipe {
    int type, depth, channels;
    bool interlaced, transparent;
};

enum { WIDTH = 13, HEIGHT = 11 };

/* Pixels repeat, so that several match the transparent colour, which is that of pixel 0. */
static unsigned stored(const struct recipe *recipe, int pixel, int channel)
{
    return pt_hash_next(pixel % 50, channel) % (1U << recipe->depth);
}

static uint8_t palette_entry(unsigned index, int channel)
{
    return (uint8_t)pt_hash_next(index, channel + 10);
}

static void set_palette_and_transparency(png_structp png, png_infop info,
                                         const struct recipe *recipe)
{
    png_color palette[256];
    png_byte alpha[256];
    for (unsigned i = 0; i < 256; i++) {
        palette[i] = (png_color){palette_entry(i, 0), palette_entry(i, 1), palette_entry(i, 2)};
        alpha[i] = palette_entry(i, 3);
    }
    png_color_16 key = {0, stored(recipe, 0, 0), stored(recipe, 0, 1), stored(recipe, 0, 2),
                        stored(recipe, 0, 0)};
    bool indexed = recipe->type == PNG_COLOR_TYPE_PALETTE;
    if (indexed)
        png_set_PLTE(png, info, palette, 1 << recipe->depth);
    if (recipe->transparent)
        png_set_tRNS(png, info, indexed ? alpha : NULL, indexed ? 1 << recipe->depth : 0,
                     indexed ? NULL : &key);
}

static struct pt_file make_png(const struct recipe *recipe)
{
    FILE *stream = fopen("made.png", "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    png_set_IHDR(png, info, WIDTH, HEIGHT, recipe->depth, recipe->type, recipe->interlaced, 0, 0);
    png_set_gAMA(png, info, 0.3);
    set_palette_and_transparency(png, info, recipe);
    png_write_info(png, info);
    png_set_packing(png);
    png_bytep rows[HEIGHT];
    for (int y = 0; y < HEIGHT; y++) {
        png_bytep to = rows[y] = allocate(WIDTH, 8);
        for (int i = 0; i < WIDTH * recipe->channels; i++) {
            unsigned value = stored(recipe, y * WIDTH + i / recipe->channels, i % recipe->channels);
            if (recipe->depth == 16)
                *to++ = value >> 8;
            *to++ = value;
        }
    }
    png_write_image(png, rows);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(stream);
    return read_file("made.png");
}

static unsigned expected_number(const struct recipe *recipe, int pixel, int channel)
{
    unsigned white = recipe->depth == 16 ? 65535 : 255;
    if (recipe->type == PNG_COLOR_TYPE_PALETTE)
        return palette_entry(stored(recipe, pixel, 0), channel);
    if (channel < recipe->channels)
        return stored(recipe, pixel, channel) * (white / ((1U << recipe->depth) - 1));
    for (int i = 0; i < recipe->channels; i++)
        if (stored(recipe, pixel, i) != stored(recipe, 0, i))
            return white;
    return 0;
}

static unsigned number(const struct pt_pixels *pixels, int index)
{
    return pixels->bits == 16 ? ((uint16_t *)pixels->data)[index]
                              : ((uint8_t *)pixels->data)[index];
}

static struct pt_pixels load(struct pt_file file)
{
    struct pt_pixels pixels;
    assert_ok(pt_image_file_read(arena, &file, &pixels, err));
    return pixels;
}

static void assert_same_pixels(struct pt_pixels a, struct pt_pixels b)
{
    assert_true(a.width == b.width && a.height == b.height);
    assert_true(a.channels == b.channels && a.bits == b.bits);
    assert_true(memcmp(a.data, b.data, pt_pixels_row_bytes(&a) * a.height) == 0);
}

static void check_recipe(const struct recipe *recipe)
{
    struct pt_pixels pixels = load(make_png(recipe));
    int channels =
        (recipe->type == PNG_COLOR_TYPE_PALETTE ? 3 : recipe->channels) + recipe->transparent;
    assert_true(pixels.width == WIDTH && pixels.height == HEIGHT);
    assert_int_equal(pixels.channels, channels);
    assert_int_equal(pixels.bits, recipe->depth == 16 ? 16 : 8);
    for (int i = 0; i < WIDTH * HEIGHT * channels; i++)
        assert_int_equal(number(&pixels, i), expected_number(recipe, i / channels, i % channels));
}

TEST(every_type_is_read_as_stored)
{
    static const struct {
        int type, channels, least_depth, most_depth;
    } types[] = {{PNG_COLOR_TYPE_GRAY, 1, 1, 16},
                 {PNG_COLOR_TYPE_PALETTE, 1, 1, 8},
                 {PNG_COLOR_TYPE_GRAY_ALPHA, 2, 8, 16},
                 {PNG_COLOR_TYPE_RGB, 3, 8, 16},
                 {PNG_COLOR_TYPE_RGBA, 4, 8, 16}};
    for (size_t i = 0; i < PT_COUNT(types); i++)
        for (int depth = types[i].least_depth; depth <= types[i].most_depth; depth *= 2)
            for (int flags = 0; flags < (types[i].type & PNG_COLOR_MASK_ALPHA ? 2 : 4); flags++)
                check_recipe(&(struct recipe){types[i].type, depth, types[i].channels, flags & 1,
                                              flags & 2});
}

/* Runs ImageMagick once for all the files, and gives their pixels as 16-bit RGBA, end to end. */
static struct pt_file decode_with_imagemagick(const char *pattern)
{
    if (system("command -v convert >/dev/null") != 0)
        skip();
    assert_int_equal(system(format("convert %s -set colorspace sRGB -depth 16 -endian MSB "
                                   "rgba:all.rgba",
                                   pattern)),
                     0);
    return read_file("all.rgba");
}

static void assert_matches_rgba(const struct pt_pixels *pixels, const uint8_t *rgba,
                                const char *path)
{
    for (int i = 0; i < pixels->width * pixels->height * 4; i++) {
        int channels = pixels->channels, first = i / 4 * channels;
        int channel = i % 4 == 3 ? channels - 1 : channels < 3 ? 0 : i % 4;
        unsigned ours = number(pixels, first + channel) * (pixels->bits == 8 ? 257 : 1);
        if (i % 4 == 3 && channels % 2)
            ours = 65535;
        require(ours == rgba[2 * i] * 256U + rgba[2 * i + 1], "%s differs at pixel %d", path,
                i / 4);
    }
}

TEST(pngsuite_is_read_as_imagemagick_reads_it)
{
    const char *folder = data_path("pngsuite");
    struct pt_file all = decode_with_imagemagick(format("$(LC_ALL=C ls '%s'/*.png)", folder));
    glob_t paths;
    assert_int_equal(glob(format("%s/*.png", folder), 0, NULL, &paths), 0);
    size_t offset = 0;
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        struct pt_pixels pixels = load(read_file(paths.gl_pathv[i]));
        size_t size = (size_t)pixels.width * pixels.height * 8;
        assert_true(offset + size <= all.size);
        assert_matches_rgba(&pixels, (const uint8_t *)all.data + offset, paths.gl_pathv[i]);
        offset += size;
    }
    assert_int_equal(offset, all.size);
    globfree(&paths);
}

TEST(pngsuite_interlaced_equals_plain)
{
    glob_t paths;
    assert_int_equal(glob(format("%s/???i????.png", data_path("pngsuite")), 0, NULL, &paths), 0);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        char *plain = format("%s", paths.gl_pathv[i]);
        plain[pt_path_name(plain) - plain + 3] = 'n';
        assert_same_pixels(load(read_file(paths.gl_pathv[i])), load(read_file(plain)));
    }
    globfree(&paths);
}

TEST(every_cut_and_every_changed_byte_is_refused)
{
    struct pt_file whole = make_png(&(struct recipe){PNG_COLOR_TYPE_PALETTE, 4, 1, true, true});
    struct pt_pixels pixels;
    for (size_t i = 0; i < whole.size; i++) {
        struct pt_file cut = {whole.path, pt_copy(arena, whole.data, i, 1, err), i};
        assert_refused(pt_png_read(arena, &cut, &pixels, err), "cut off");
        assert_string_equal(err->file, "made.png");
        char *changed = pt_copy(arena, whole.data, whole.size, 1, err);
        changed[i] ^= 4;
        struct pt_file damaged = {whole.path, changed, whole.size};
        assert_refused(pt_png_read(arena, &damaged, &pixels, err), "the PNG is");
    }
}

TEST(other_files_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"", "empty"},
        {"GIF89a", "GIF"},
        {"BM6", "BMP"},
        {"II*", "TIFF"},
        {"RIFF....WEBP", "WebP"},
        {"v/1\x01", "EXR"},
        {"<!DOCTYPE", "HTML"},
        {"\x89PN", "no image of a known"},
    };
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct pt_file file = {"a.png", cases[i][0], strlen(cases[i][0])};
        assert_refused(pt_image_file_read(arena, &file, &(struct pt_pixels){0}, err), cases[i][1]);
        assert_string_equal(err->file, "a.png");
    }
}

static struct pt_file save(const char *path, const struct pt_pixels *pixels, bool srgb,
                           struct pt_pool *pool)
{
    FILE *stream = fopen(path, "wb");
    assert_ok(pt_png_write(stream, pixels, srgb, pool, err));
    fclose(stream);
    return read_file(path);
}

/* Bytes of the given mask at random, with a flat band in the middle. */
static struct pt_pixels noise(int width, int height, int channels, int bits, uint8_t mask)
{
    struct pt_pixels pixels = {width, height, channels, bits, NULL};
    size_t size = pt_pixels_row_bytes(&pixels) * height;
    uint8_t *bytes = pixels.data = allocate(size, 1);
    for (size_t i = 0; i < size; i++)
        bytes[i] = i * 3 / size == 1 ? 0 : pt_hash(i + 1) & mask;
    return pixels;
}

TEST(libpng_reads_back_what_is_written)
{
    static const int sizes[][2] = {{1, 1}, {1, 40}, {16, 2}, {33, 7}, {257, 300}, {16384, 2}};
    static const uint8_t masks[] = {0xff, 0x83, 0x01};
    for (size_t i = 0; i < PT_COUNT(sizes); i++) {
        for (int kind = 0; kind < 8 * (int)PT_COUNT(masks); kind++) {
            struct pt_pixels pixels =
                noise(sizes[i][0], sizes[i][1], kind % 4 + 1, kind & 4 ? 16 : 8, masks[kind / 8]);
            assert_same_pixels(load(save("a.png", &pixels, false, NULL)), pixels);
        }
    }
}

/* libpng only warns of a bad checksum after the last row, so zlib is asked directly. */
TEST(the_strips_are_one_zlib_stream_with_any_pool)
{
    struct pt_file file;
    for (int mask = 0x01; mask <= 0x0f; mask += 0x0e) {
        struct pt_pixels pixels = noise(300, 600, 3, 8, mask);
        file = save("alone.png", &pixels, false, NULL);
        save("pooled.png", &pixels, false, pt_pool_create(arena, 3, err));
        assert_true(same_bytes("alone.png", "pooled.png"));
    }

    uint8_t *joined = allocate(file.size, 1);
    size_t size = 0, chunks = 0;
    for (const char *at = file.data + 33; !memcmp(at + 4, "IDAT", 4); chunks++) {
        size_t length = png_get_uint_32((png_const_bytep)at);
        memcpy(joined + size, at + 8, length);
        size += length;
        at += length + 12;
    }
    assert_true(chunks > 1);
    uLongf room = 1 << 20;
    assert_int_equal(uncompress(allocate(room, 1), &room, joined, size), Z_OK);
    assert_int_equal(room, 600 * (300 * 3 + 1));
}

TEST(only_colour_has_a_colour_chunk)
{
    struct pt_pixels pixels = noise(4, 4, 3, 8, 0xff);
    assert_memory_equal(save("data.png", &pixels, false, NULL).data + 37, "IDAT", 4);
    struct pt_file color = save("color.png", &pixels, true, NULL);
    assert_memory_equal(color.data + 37, "sRGB", 4);
    assert_same_pixels(load(color), pixels);
}

static size_t size_from_libpng(const struct pt_pixels *pixels)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = pixels->width,
                       .height = pixels->height,
                       .format = pixels->channels == 1 ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB};
    png_alloc_size_t size = 0;
    assert_true(png_image_write_to_memory(&image, NULL, &size, 0, pixels->data, 0, NULL));
    return size;
}

TEST(ripples_and_cells_are_about_as_small_as_libpng_makes_them)
{
    enum { SIDE = 256 };
    uint8_t *ripples = allocate(SIDE * SIDE, 3), *cells = allocate(SIDE * SIDE, 1),
            *tinted = allocate(SIDE * SIDE, 3);
    for (int i = 0; i < SIDE * SIDE * 3; i++) {
        int x = i / 3 % SIDE, y = i / 3 / SIDE;
        double ring = (hypot(x - 70.3 * (i % 3), y - 90.7) - 100) / 30;
        ripples[i] = (uint8_t)(128.5 + 60 * sin(9 * ring) * exp(-ring * ring));
        cells[i / 3] = pt_hash(i / 3) % 8 ? 0 : 255;
        tinted[i] = cells[i / 3] >> i % 3;
    }
    const struct pt_pixels images[] = {
        {SIDE, SIDE, 3, 8, ripples}, {SIDE, SIDE, 1, 8, cells}, {SIDE, SIDE, 3, 8, tinted}};
    for (size_t i = 0; i < PT_COUNT(images); i++)
        assert_between((double)save("a.png", &images[i], false, NULL).size, 0,
                       1.25 * (double)size_from_libpng(&images[i]));
}

TEST(an_image_past_the_limit_is_refused)
{
    struct pt_pixels pixels = noise(16385, 1, 1, 8, 0);
    struct pt_file file = save("wide.png", &pixels, false, NULL);
    assert_refused(pt_png_read(arena, &file, &pixels, err), "16385 x 1");
}

TEST(a_full_disk_is_an_error)
{
    struct pt_pixels pixels = noise(200, 200, 3, 8, 0xff);
    FILE *stream = fopen("/dev/full", "wb");
    assert_false(pt_png_write(stream, &pixels, false, NULL, err));
    fclose(stream);
    assert_int_equal(err->status, PT_FAILED);
    assert_contains(err->message, "No space");
}

RUN_TESTS(CASE(every_type_is_read_as_stored), CASE(pngsuite_is_read_as_imagemagick_reads_it),
          CASE(pngsuite_interlaced_equals_plain), CASE(every_cut_and_every_changed_byte_is_refused),
          CASE(other_files_are_refused_by_name), CASE(libpng_reads_back_what_is_written),
          CASE(the_strips_are_one_zlib_stream_with_any_pool), CASE(only_colour_has_a_colour_chunk),
          CASE(ripples_and_cells_are_about_as_small_as_libpng_makes_them),
          CASE(an_image_past_the_limit_is_refused), CASE(a_full_disk_is_an_error))
