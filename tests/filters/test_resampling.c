/* Blur, resize, and the filters that are built on them. */
#include "filters/fixtures.h"

#include "base/vector.h"
#include "imaging/gaussian.h"

static struct picture grey_filtered(struct picture picture, const char *filter)
{
    return channel_picture(filtered(data_node("in", picture), filter), 0);
}

static struct picture spot(int width, int height, int x, int y)
{
    struct picture picture = new_picture(width, height, 1);
    *pixel(picture, x, y) = 1;
    return picture;
}

/* The spot lies by a corner, so the edges decide most of the answer. */
TEST(a_blurred_spot_is_a_gaussian_that_keeps_its_light)
{
    static const double radii[][2] = {{0.6, 0.6}, {2.5, 2.5}, {2.6, 2.6}, {4, 4}, {7.3, 7.3},
                                      {20, 20},   {45, 45},   {1, 12},    {9, 0}, {5000, 5000}};
    struct picture source = spot(101, 67, 98, 1);
    for (size_t i = 0; i < 2 * PT_COUNT(radii); i++) {
        const double *radius = radii[i / 2];
        bool wrap = i % 2;
        struct picture blurred =
            grey_filtered(source, format("'type': 'blur', 'radius': [%g, %g], 'edges': '%s'",
                                         radius[0], radius[1], wrap ? "wrap" : "clamp"));
        struct picture expected = true_gaussian(source, radius[0], radius[1], wrap);
        assert_between(largest_difference(blurred, expected) / *pixel(expected, 98, 1), 0, 0.01);
        assert_near(mean_of(blurred, 0) * 101 * 67, 1, 1e-4);
    }
}

TEST(a_blur_of_nothing_changes_nothing)
{
    struct picture source = speckled(9, 7, 1);
    assert_between(largest_difference(grey_filtered(source, "'type': 'blur', 'radius': 0"), source),
                   0, 1e-6);
    assert_near(*grey_filtered(spot(1, 1, 0, 0), "'type': 'blur', 'radius': 9").values, 1, 1e-6);
}

TEST(a_sum_of_blurs_is_the_sum_of_its_terms)
{
    static const struct pt_gaussian terms[] = {
        {{12, 12}, -1}, {{1, 1}, 0.25F}, {{5, 5}, 0.5F}, {{2, 2}, 0.25F}};
    struct picture source = speckled(75, 50, 1), expected = new_picture(75, 50, 1);
    for (size_t i = 0; i < PT_COUNT(terms); i++) {
        struct picture one = true_gaussian(source, terms[i].radius[0], terms[i].radius[1], true);
        for (int at = 0; at < 75 * 50; at++)
            expected.values[at] += terms[i].weight * one.values[at];
    }
    struct pt_texture_desc desc = {75, 50, .format = PT_R32F, .data = source.values};
    struct pt_pair pair;
    assert_ok(pt_pair_create(test_gpu(), arena, &desc, &pair, err) &&
              pt_blur_sum(pair.front, pair.back, terms, PT_COUNT(terms), true, err));
    assert_between(largest_difference(channel_picture(texture_picture(pair.back), 0), expected), 0,
                   5e-4);
}

TEST(colour_under_transparent_texels_stays_out)
{
    static const char *const filters[] = {"'type': 'blur'", "'type': 'blur', 'radius': 1",
                                          "'type': 'resize', 'size': 1"};
    const char *source = color_node("in", listed(2, 1, 4, (float[]){0.5F, 0, 0, 1, 0, 1, 0, 0}));
    for (size_t i = 0; i < PT_COUNT(filters); i++) {
        const float *texel = filtered(source, filters[i]).values;
        assert_near(texel[0], srgb_decoded(0.5), 1e-4);
        assert_near(texel[1], 0, 1e-6);
        assert_near(texel[3], 0.5, 0.01);
    }
}

TEST(normals_stay_of_unit_length)
{
    static const char *const filters[] = {"'type': 'blur'", "'type': 'sharpen'",
                                          "'type': 'resize', 'size': 7",
                                          "'type': 'warp', 'by': 'h'"};
    const char *nodes = format("%s, 'in': {'type': 'normal_map', 'input': 'h'}",
                               data_node("h", speckled(16, 16, 1)));
    for (size_t i = 0; i < PT_COUNT(filters); i++) {
        struct picture normals = filtered(nodes, filters[i]);
        for (int at = 0; at < normals.width * normals.height; at++)
            assert_near(decode_normal(normals.values + 4 * at, (double[3]){0}), 1, 1e-5);
    }
}

TEST(motion_keeps_its_reach_and_follows_a_change_of_shape)
{
    struct pt_graph *graph = start_graph(
        "'size': 16, 'nodes': {'fire': {'type': 'fire'},"
        "'soft': {'type': 'blur', 'input': 'fire.motion'},"
        "'tall': {'type': 'resize', 'input': 'soft', 'scale': [1, 2], 'filter': 'box'}}");
    step_graph(graph, 3);
    struct pt_image motion = value_of(graph, "fire.motion").image;
    struct pt_image soft = value_of(graph, "soft").image;
    assert_true(soft.kind == PT_IMAGE_MOTION && soft.channels == motion.channels);
    assert_true(motion.reach > 0 && soft.reach == motion.reach);
    assert_true(value_of(graph, "tall").image.reach == 2 * motion.reach);
    assert_near(mean_of(picture_of(graph, "tall"), 1) / mean_of(picture_of(graph, "soft"), 1), 2,
                1e-4);
}

static struct picture waves(int width, double cycles)
{
    struct picture picture = new_picture(width, 2, 1);
    for (int i = 0; i < 2 * width; i++)
        picture.values[i] = (float)(0.5 + 0.5 * sin(2 * PT_PI * cycles * (i + 0.5) / width));
    return picture;
}

TEST(shrinking_drops_what_is_too_fine_and_keeps_the_rest_in_place)
{
    static const char *const filters[] = {"cubic", "lanczos"};
    for (int i = 0; i < 4; i++) {
        int width = i < 2 ? 1001 : 16384;
        const char *resize = format(
            "'type': 'resize', 'size': [31, 2], 'edges': 'wrap', 'filter': '%s'", filters[i % 2]);
        for (int cycles = 29; cycles < 500; cycles = 2 * cycles + 3)
            assert_between(deviation_of(grey_filtered(waves(width, cycles), resize), 0), 0, 0.003);
        assert_between(largest_difference(grey_filtered(waves(width, 1), resize), waves(31, 1)), 0,
                       0.005);
    }
}

TEST(enlarging_follows_the_curve_or_repeats_texels)
{
    assert_between(largest_difference(grey_filtered(waves(20, 1), "'type': 'resize', 'size': [133, "
                                                                  "2], 'edges': 'wrap'"),
                                      waves(133, 1)),
                   0, 0.005);
    struct picture source = speckled(5, 4, 1);
    struct picture large =
        grey_filtered(source, "'type': 'resize', 'scale': 3, 'filter': 'nearest'");
    assert_true(large.width == 15 && large.height == 12);
    for (int i = 0; i < 15 * 12; i++)
        assert_near(large.values[i], *pixel(source, i % 15 / 3, i / 15 / 3), 1e-6);
}

/* Grey images take a path of their own when both sides change. */
TEST(grey_and_rgb_resize_alike)
{
    static const char *const resizes[] = {"[9, 5], 'filter': 'box'", "[9, 5]", "[61, 90]",
                                          "[7, 90], 'filter': 'lanczos'"};
    struct picture rgb = speckled(31, 17, 3);
    for (size_t i = 0; i < PT_COUNT(resizes); i++) {
        const char *resize = format("'type': 'resize', 'size': %s", resizes[i]);
        struct picture red = grey_filtered(rgb, resize);
        assert_between(largest_difference(grey_filtered(channel_picture(rgb, 0), resize), red), 0,
                       1e-5);
    }
}

TEST(black_and_white_shrink_to_half_the_light)
{
    const char *source = color_node("in", listed(2, 2, 1, (float[]){0, 1, 1, 0}));
    assert_near(*filtered(source, "'type': 'resize', 'size': 1").values, 0.5, 1e-6);
}

static bool check_resize(const char *members)
{
    return check_preset(format("{'nodes': {'a': {'type': 'noise'}, 'b': {'type': 'resize', 'input':"
                               "'a', %s}}, 'outputs': [{'from': 'b', 'path': 'b.png'}]}",
                               members));
}

TEST(impossible_sizes_are_refused)
{
    assert_refused(check_resize("'scale': 33"), "16896 texels wide");
    assert_refused(check_resize("'scale': 2, 'size': 4"), "leave out one");
}

TEST(sharpening_adds_the_difference_from_a_blur)
{
    struct picture source = speckled(21, 13, 1), blurred = true_gaussian(source, 1.5, 1.5, true);
    struct picture sharp = grey_filtered(source, "'type': 'sharpen', 'radius': 1.5, 'strength': 2");
    for (int i = 0; i < 21 * 13; i++)
        assert_near(sharp.values[i], 3 * source.values[i] - 2 * blurred.values[i], 1e-3);
    assert_between(
        largest_difference(grey_filtered(source, "'type': 'sharpen', 'threshold': 1"), source), 0,
        1e-6);
}

TEST(glow_adds_its_share_of_the_light_above_the_threshold)
{
    struct picture source = new_picture(41, 41, 4);
    memcpy(pixel(source, 20, 20), (float[]){1, 0, 0, 1}, 4 * sizeof(float));
    memcpy(pixel(source, 3, 3), (float[]){0, 0.3F, 0, 1}, 4 * sizeof(float));
    struct picture glowing = filtered(
        color_node("in", source), "'type': 'glow', 'radius': 5, 'strength': 2, 'threshold': 0.25");
    struct picture light = premultiplied(glowing);
    assert_near(mean_of(light, 0) * 41 * 41, 1 + 2 * 0.75, 1e-3);
    assert_near(mean_of(light, 1) * 41 * 41, srgb_decoded(0.3), 1e-4);
    assert_near(pixel(glowing, 26, 20)[0], 1, 1e-5);
    assert_true(pixel(glowing, 23, 20)[3] > pixel(glowing, 26, 20)[3]);
}

RUN_TESTS(CASE(a_blurred_spot_is_a_gaussian_that_keeps_its_light),
          CASE(a_blur_of_nothing_changes_nothing), CASE(a_sum_of_blurs_is_the_sum_of_its_terms),
          CASE(colour_under_transparent_texels_stays_out), CASE(normals_stay_of_unit_length),
          CASE(motion_keeps_its_reach_and_follows_a_change_of_shape),
          CASE(shrinking_drops_what_is_too_fine_and_keeps_the_rest_in_place),
          CASE(enlarging_follows_the_curve_or_repeats_texels), CASE(grey_and_rgb_resize_alike),
          CASE(black_and_white_shrink_to_half_the_light), CASE(impossible_sizes_are_refused),
          CASE(sharpening_adds_the_difference_from_a_blur),
          CASE(glow_adds_its_share_of_the_light_above_the_threshold))
