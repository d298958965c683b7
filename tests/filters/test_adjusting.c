/* The filters that combine, move or recolour texels. */
#include "filters/fixtures.h"

static struct picture plain(int channels, const float *values)
{
    return listed(1, 1, channels, values);
}

static void assert_texel(const float *texel, double red, double green, double blue, double alpha)
{
    assert_near(texel[0], red, 2e-4);
    assert_near(texel[1], green, 2e-4);
    assert_near(texel[2], blue, 2e-4);
    assert_near(texel[3], alpha, 2e-4);
}

TEST(blend_modes_give_the_standard_values)
{
    /* For 0.2 under 0.6, and for 0.64 under 0.4. */
    static const struct {
        const char *mode;
        double first, second;
    } cases[] = {
        {"over", 0.6, 0.4},
        {"under", 0.2, 0.64},
        {"add", 0.8, 1.04},
        {"subtract", -0.4, 0.24},
        {"multiply", 0.12, 0.256},
        {"divide", 1.0 / 3, 1.6},
        {"screen", 0.68, 0.784},
        {"darken", 0.2, 0.4},
        {"lighten", 0.6, 0.64},
        {"difference", 0.4, 0.24},
        {"overlay", 0.24, 0.568},
        {"hard_light", 0.36, 0.512},
        {"soft_light", 0.2496, 0.59392},
        {"dodge", 0.5, 1},
        {"burn", 0, 0.1},
    };
    const char *nodes = format("%s, %s", data_node("in", listed(2, 1, 1, (float[]){0.2F, 0.64F})),
                               data_node("top", listed(2, 1, 1, (float[]){0.6F, 0.4F})));
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        struct picture result =
            filtered(nodes, format("'type': 'blend', 'layer': 'top', 'mode': '%s'", cases[i].mode));
        assert_near(*pixel(result, 0, 0), cases[i].first, 1e-4);
        assert_near(*pixel(result, 1, 0), cases[i].second, 1e-4);
    }
}

TEST(blending_composites_in_linear_light_through_opacity_and_mask)
{
    const char *nodes = format("%s, %s, %s", color_node("in", plain(4, (float[]){1, 0, 0, 0.5F})),
                               color_node("top", plain(4, (float[]){0, 0, 1, 0.8F})),
                               color_node("mask", listed(2, 1, 1, (float[]){0.25F, 1})));
    /* The layer covers 0.8 x 0.625 x 0.5, which is a quarter. */
    const char *blend = "'type': 'blend', 'layer': 'top', 'mask': 'mask', 'opacity': 0.5";
    assert_texel(filtered(nodes, blend).values, 0.6, 0, 0.4, 0.625);
    assert_texel(filtered(nodes, format("%s, 'keep_alpha': true", blend)).values, 0.75, 0, 0.25,
                 0.5);
    assert_texel(filtered(nodes, "'type': 'blend', 'mode': 'under', 'color': '#00ff00'").values,
                 0.5, 0.5, 0, 1);
    assert_texel(filtered(nodes, "'type': 'blend', 'mode': 'add', 'layer': 'top'").values,
                 0.5 / 0.9, 0, 0.8 / 0.9, 0.9);
}

TEST(mid_grey_is_neutral_in_an_overlay_as_colour_and_as_data)
{
    const char *below = color_node("in", plain(3, (float[]){0.2F, 0.5F, 0.9F}));
    for (int i = 0; i < 2; i++) {
        const char *top = (i ? color_node : data_node)("top", plain(1, (float[]){0.5F}));
        assert_texel(filtered(format("%s, %s", below, top),
                              "'type': 'blend', 'layer': 'top', 'mode': 'overlay'")
                         .values,
                     srgb_decoded(0.2), srgb_decoded(0.5), srgb_decoded(0.9), 1);
    }
}

TEST(blended_normals_add_their_tilts)
{
    const char *tilted = data_node("in", plain(3, (float[]){0.75F, 0.5F, 0.5F + sqrtf(3) / 4}));
    assert_texel(filtered(tilted, "'type': 'blend', 'layer': 'in', 'mode': 'normals'").values,
                 0.5 + sqrt(3) / 4, 0.5, 0.75, 1);
}

TEST(levels_stretch_bend_invert_and_threshold)
{
    const char *in = data_node("in", plain(4, (float[]){0.1F, 0.3F, 0.7F, 0.4F}));
    const char *levels = "'type': 'levels', 'black': 0.2, 'white': 0.6";
    assert_texel(filtered(in, levels).values, 0, 0.25, 1, 0.4);
    assert_texel(filtered(in, format("%s, 'gamma': 2", levels)).values, 0, 0.5, 1, 0.4);
    assert_texel(filtered(in, format("%s, 'clamp': false, 'low': 1, 'high': 0", levels)).values,
                 1.25, 0.75, -0.25, 0.4);
    assert_texel(filtered(in, "'type': 'levels', 'black': 0.5, 'white': 0.5").values, 0, 0, 1, 0.4);
}

TEST(automatic_levels_ignore_outliers_and_leave_a_plain_image)
{
    struct picture source = new_picture(301, 300, 1);
    for (int i = 0; i < 301 * 300; i++)
        source.values[i] = i % 5000 ? 0.4F + 0.1F * (float)(i % 301) / 300 : 1;
    const char *levels = "'type': 'levels', 'automatic': true";
    assert_near(*pixel(filtered(data_node("in", source), levels), 75, 9), 0.25, 0.005);
    assert_near(*filtered(data_node("in", plain(1, (float[]){0.3F})), levels).values, 0.3, 1e-4);
}

static void assert_moved(struct picture by, const char *options, int right, int down)
{
    struct picture source = speckled(32, 8, 1);
    struct picture moved = filtered(format("%s, %s", data_node("in", source), data_node("by", by)),
                                    format("'type': 'warp', 'by': 'by', %s", options));
    for (int y = 0; y < 8; y++)
        assert_near(*pixel(moved, 2, y), *pixel(source, 2 - right, y - down), 2e-3);
}

TEST(warp_moves_the_image_as_the_map_says)
{
    assert_moved(plain(3, (float[]){1, 0.75F, 0}), "'strength': 6", 6, -3);
    assert_moved(plain(1, (float[]){0}), "'strength': 2, 'angle': 90", 0, 2);
    struct picture hill = new_picture(32, 8, 1);
    for (int i = 0; i < 32 * 8; i++)
        hill.values[i] = (float)(i % 32) / 32;
    assert_moved(hill, "'strength': 48, 'mode': 'slope'", -3, 0);
}

TEST(packing_takes_the_stored_numbers)
{
    const char *nodes = format("%s, %s", color_node("in", plain(3, (float[]){0.1F, 0.2F, 0.3F})),
                               color_node("mask", plain(2, (float[]){0.6F, 0.7F})));
    struct pt_graph *graph = start_graph(format(
        "'nodes': {%s, 'cut': {'type': 'pack', 'input': 'in', 'alpha': 'mask'}, 'orm': {'type':"
        "'pack', 'red': 'in', 'red_from': 'blue', 'green': 'mask', 'green_from': 'alpha',"
        "'fill': [0, 0, 0.25, 1]}}",
        nodes));
    assert_texel(picture_of(graph, "cut").values, 0.1, 0.2, 0.3, 0.6);
    assert_texel(picture_of(graph, "orm").values, 0.3, 0.7, 0.25, 1);
    struct pt_image cut = value_of(graph, "cut").image, orm = value_of(graph, "orm").image;
    assert_true(cut.kind == PT_IMAGE_SRGB && cut.channels == 4);
    assert_true(orm.kind == PT_IMAGE_DATA && orm.channels == 3);
}

TEST(grey_and_sepia_keep_luminance)
{
    const char *in = color_node("in", plain(4, (float[]){1, 0, 0.5F, 0.4F}));
    double luminance = 0.2126 + 0.0722 * srgb_decoded(0.5);
    assert_texel(filtered(in, "'type': 'grayscale'").values, luminance, luminance, luminance, 0.4);
    assert_texel(filtered(in, "'type': 'grayscale', 'channel': 'blue'").values, 0.5, 0.5, 0.5, 1);
    const float *brown = filtered(in, "'type': 'sepia'").values;
    assert_near(0.2126 * brown[0] + 0.7152 * brown[1] + 0.0722 * brown[2], luminance, 1e-4);
    assert_true(brown[0] > brown[1] && brown[1] > brown[2]);
}

TEST(edges_lie_on_both_sides_of_a_step)
{
    const char *in = data_node("in", listed(6, 1, 1, (float[]){0, 0, 0, 0.4F, 0.4F, 0.4F}));
    for (int wrap = 0; wrap < 2; wrap++) {
        struct picture lines =
            filtered(in, format("'type': 'edges', 'edges': '%s'", wrap ? "wrap" : "clamp"));
        for (int x = 0; x < 6; x++)
            assert_near(*pixel(lines, x, 0), x == 2 || x == 3 || (wrap && x % 5 == 0) ? 0.8 : 0,
                        1e-4);
    }
}

TEST(snow_and_grain_change_with_each_step_and_loop_exactly)
{
    struct pt_graph *graph = start_graph(
        format("'size': 32, 'frames': 3, 'loop': true, 'nodes': {%s, 'snow': {'type': 'tv_noise'},"
               "'tv': {'type': 'tv_noise', 'input': 'in'},"
               "'night': {'type': 'night_vision', 'input': 'in'}}",
               color_node("in", speckled(32, 32, 3))));
    static const char *const names[] = {"snow", "tv", "night"};
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        struct picture first = picture_of(graph, names[i]);
        step_graph(graph, 1);
        assert_between(rms_difference(picture_of(graph, names[i]), first), 0.02, 1);
        step_graph(graph, 2);
        assert_true(largest_difference(picture_of(graph, names[i]), first) == 0);
    }
    struct picture night = picture_of(graph, "night");
    assert_true(mean_of(night, 1) > 2 * mean_of(night, 0) && pixel(night, 0, 0)[1] == 0);
}

TEST(a_well_tuned_television_shows_its_input)
{
    const char *in = color_node("in", speckled(8, 8, 3));
    struct picture shown = filtered(in, "'type': 'tv_noise', 'strength': 0, 'scanlines': 0,"
                                        "'jitter': 0, 'fringe': 0, 'bar': 0");
    for (int i = 0; i < 8 * 8; i++)
        assert_near(shown.values[4 * i], srgb_decoded(speckled(8, 8, 3).values[3 * i]), 1e-4);
}

RUN_TESTS(CASE(blend_modes_give_the_standard_values),
          CASE(blending_composites_in_linear_light_through_opacity_and_mask),
          CASE(mid_grey_is_neutral_in_an_overlay_as_colour_and_as_data),
          CASE(blended_normals_add_their_tilts), CASE(levels_stretch_bend_invert_and_threshold),
          CASE(automatic_levels_ignore_outliers_and_leave_a_plain_image),
          CASE(warp_moves_the_image_as_the_map_says), CASE(packing_takes_the_stored_numbers),
          CASE(grey_and_sepia_keep_luminance), CASE(edges_lie_on_both_sides_of_a_step),
          CASE(snow_and_grain_change_with_each_step_and_loop_exactly),
          CASE(a_well_tuned_television_shows_its_input))
