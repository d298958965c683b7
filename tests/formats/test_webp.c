#include "formats/image_file.h"
#include "support/test.h"

#ifdef PT_HAVE_WEBP

#include <webp/encode.h>

static const uint8_t texels[] = {255, 0, 0, 255, 10, 20, 30, 128};

static struct pt_file make_webp(void)
{
    uint8_t *encoded;
    const size_t size = WebPEncodeLosslessRGBA(texels, 1, 2, 4, &encoded);
    const struct pt_file file = {"a.webp", pt_copy(arena, encoded, size, 1, err), size};
    WebPFree(encoded);
    return file;
}

TEST(colour_and_alpha_are_read_from_the_top)
{
    const struct pt_file file = make_webp();
    struct pt_pixels pixels;
    assert_ok(pt_image_file_read(arena, &file, &pixels, err));
    assert_true(pixels.width == 1 && pixels.height == 2 && pixels.channels == 4 &&
                pixels.bits == 8);
    assert_memory_equal(pixels.data, texels, sizeof texels);
}

TEST(a_cut_file_is_refused)
{
    struct pt_file file = make_webp();
    for (file.size -= 2; file.size >= 12; file.size--)
        assert_refused(pt_image_file_verify(&file, err), "damaged");
}

RUN_TESTS(CASE(colour_and_alpha_are_read_from_the_top), CASE(a_cut_file_is_refused))

#else

TEST(the_missing_package_is_named)
{
    struct pt_file file = {"a.webp", "RIFF....WEBP", 12};
    assert_refused(pt_image_file_read(arena, &file, &(struct pt_pixels){0}, err), "libwebp-dev");
}

RUN_TESTS(CASE(the_missing_package_is_named))

#endif
