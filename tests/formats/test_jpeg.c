#include "formats/image_file.h"
#include "formats/jpeg/jpeg.h"
#include "support/test.h"

#ifdef PT_HAVE_JPEG

#include <jpeglib.h>

enum { WIDTH = 32, HEIGHT = 16 };

/* The picture is four flat quarters: A and B above, C and D below. */
static const uint8_t quarters[4][4] = {
    {250, 20, 30, 255}, {60, 200, 40, 255}, {120, 70, 230, 128}, {180, 180, 90, 40}};

struct recipe {
    J_COLOR_SPACE space;
    int channels;
    bool progressive;
    const char *exif;
    unsigned exif_size;
};

static struct pt_file make_jpeg(struct recipe recipe)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    FILE *stream = fopen("made.jpg", "wb");
    jpeg_create_compress(&jpeg);
    jpeg_stdio_dest(&jpeg, stream);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = recipe.channels;
    jpeg.in_color_space = recipe.space;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 100, TRUE);
    jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
    if (recipe.progressive)
        jpeg_simple_progression(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    if (recipe.exif)
        jpeg_write_marker(&jpeg, JPEG_APP0 + 1, (const JOCTET *)recipe.exif, recipe.exif_size);
    JSAMPROW row = allocate(WIDTH, 4);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++)
            memcpy(row + x * recipe.channels, quarters[y * 2 / HEIGHT * 2 + x * 2 / WIDTH],
                   recipe.channels);
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    fclose(stream);
    return read_file("made.jpg");
}

/* `layout` names the quarters as they should be seen, in reading order. */
static void check_picture(struct recipe recipe, int width, const char *layout)
{
    struct pt_file file = make_jpeg(recipe);
    struct pt_pixels pixels;
    assert_ok(pt_image_file_read(arena, &file, &pixels, err));
    int height = WIDTH * HEIGHT / width, channels = recipe.channels == 1 ? 1 : 3;
    assert_true(pixels.width == width && pixels.height == height);
    assert_true(pixels.channels == channels && pixels.bits == 8);
    for (int i = 0; i < width * height * channels; i++) {
        int x = i / channels % width, y = i / channels / width;
        const uint8_t *color = quarters[layout[y * 2 / height * 2 + x * 2 / width] - 'A'];
        double white = recipe.space == JCS_CMYK ? color[3] / 255.0 : 1;
        assert_near(((uint8_t *)pixels.data)[i], color[i % channels] * white, 2);
    }
}

TEST(grey_rgb_and_cmyk_are_read)
{
    for (int progressive = 0; progressive < 2; progressive++) {
        check_picture((struct recipe){JCS_GRAYSCALE, 1, .progressive = progressive}, WIDTH, "ABCD");
        check_picture((struct recipe){JCS_RGB, 3, .progressive = progressive}, WIDTH, "ABCD");
        check_picture((struct recipe){JCS_CMYK, 4, .progressive = progressive}, WIDTH, "ABCD");
    }
}

TEST(every_orientation_is_turned_upright)
{
    /* As is, mirrored, half a turn, flipped, transposed, clockwise, transverse, anticlockwise. */
    static const char *const layouts[] = {"ABCD", "BADC", "DCBA", "CDAB",
                                          "ACBD", "CADB", "DBCA", "BDAC"};
    char big[] = "Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0?\0\0";
    char little[] = "Exif\0\0II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0?\0\0\0";
    for (int i = 0; i < 8; i++) {
        big[25] = little[24] = (char)(i + 1);
        int width = i < 4 ? WIDTH : HEIGHT;
        check_picture((struct recipe){JCS_RGB, 3, false, big, sizeof big}, width, layouts[i]);
        check_picture((struct recipe){JCS_GRAYSCALE, 1, false, little, sizeof little}, width,
                      layouts[i]);
    }
    for (unsigned size = 1; size < 26; size++)
        check_picture((struct recipe){JCS_RGB, 3, false, big, size}, WIDTH, "ABCD");
}

TEST(every_cut_is_refused)
{
    for (int progressive = 0; progressive < 2; progressive++) {
        struct pt_file whole = make_jpeg((struct recipe){JCS_RGB, 3, .progressive = progressive});
        for (size_t size = 0; size < whole.size; size++) {
            struct pt_file cut = {whole.path, pt_copy(arena, whole.data, size, 1, err), size};
            assert_refused(pt_jpeg_read(arena, &cut, &(struct pt_decoded){0}, err), "cut off");
            assert_string_equal(err->file, "made.jpg");
        }
    }
}

TEST(an_image_past_the_limit_is_refused)
{
    struct pt_file file = make_jpeg((struct recipe){JCS_RGB, .channels = 3});
    char *frame = memmem(file.data, file.size, "\xff\xc0", 2);
    require(frame, "no frame header");
    frame[5] = 0x40; /* the high byte of the height */
    assert_refused(pt_jpeg_read(arena, &file, &(struct pt_decoded){0}, err), "32 x 16400");
}

TEST(a_header_that_promises_more_than_the_file_can_hold_is_refused)
{
    struct pt_file file = make_jpeg((struct recipe){JCS_RGB, .channels = 3});
    char *frame = memmem(file.data, file.size, "\xff\xc0", 2);
    require(frame, "no frame header");
    frame[5] = frame[7] = 0x3f;
    assert_refused(pt_jpeg_read(arena, &file, &(struct pt_decoded){0}, err), "cannot hold");
}

/* A scan that gives every bit of its coefficients may stand again and again. */
TEST(endless_scans_are_refused)
{
    struct pt_file file = make_jpeg((struct recipe){JCS_GRAYSCALE, 1, .progressive = true});
    char *scan = memmem(file.data, file.size, "\xff\xda", 2);
    require(scan, "no scan");
    scan[9] = 0;
    const char *next = memmem(scan, file.size - (scan - file.data), "\xff\xc4", 2);
    require(next, "no second table");
    char *data = allocate(200, file.size), *end = mempcpy(data, file.data, scan - file.data);
    for (int i = 0; i < 150; i++)
        end = mempcpy(end, scan, next - scan);
    file = (struct pt_file){file.path, data, stpcpy(end, "\xff\xd9") - data};
    assert_refused(pt_jpeg_read(arena, &file, &(struct pt_decoded){0}, err), "more scans");
}

RUN_TESTS(CASE(grey_rgb_and_cmyk_are_read), CASE(every_orientation_is_turned_upright),
          CASE(every_cut_is_refused), CASE(an_image_past_the_limit_is_refused),
          CASE(a_header_that_promises_more_than_the_file_can_hold_is_refused),
          CASE(endless_scans_are_refused))

#else

TEST(the_missing_package_is_named)
{
    struct pt_file file = {"a.jpg", "\xff\xd8\xff", 3};
    assert_refused(pt_image_file_read(arena, &file, &(struct pt_pixels){0}, err), "libjpeg-dev");
}

RUN_TESTS(CASE(the_missing_package_is_named))

#endif
