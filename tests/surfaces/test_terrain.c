#include "support/bake.h"

#define RED_AND(layer) "'layers': [{'color': [1, 0, 0]}, {'color': [0, 1, 0], " layer "}]"

/* The picture is there as the node "map". */
static struct pt_graph *terrain(struct picture map, const char *parameters)
{
    save_picture("map.png", map, 16);
    return start_graph(format("'size': [64, 16], 'nodes': {'map': {'type': 'image', 'path':"
                              "'map.png'}, 'land': {'type': 'terrain', %s}}",
                              parameters));
}

/* From 0 at the left to 1 at the right, as a power of the way across. */
static struct picture rising(double power)
{
    struct picture map = new_picture(64, 16, 1);
    for (int i = 0; i < 64 * 16; i++)
        map.values[i] = (float)pow(i % 64 / 63.0, power);
    return map;
}

TEST(weight_maps_mix_in_linear_light)
{
    struct pt_graph *graph = terrain(rising(1), RED_AND("'weight': 'map'"));
    struct picture over = picture_of(graph, "land"), splat = picture_of(graph, "land.weights");
    struct picture shared =
        picture_of(terrain(rising(1), "'mode': 'weights', " RED_AND("'weight': 'map'")), "land");
    for (int x = 0; x < 64; x++) {
        double weight = x / 63.0;
        assert_near(pixel(over, x, 3)[0], 1 - weight, 1e-4);
        assert_near(pixel(over, x, 3)[1], weight, 1e-4);
        assert_near(pixel(splat, x, 3)[1], weight, 1e-4);
        assert_near(pixel(shared, x, 3)[1], weight / (1 + weight), 1e-4);
    }
}

TEST(layers_keep_to_their_heights_and_slopes)
{
    struct picture band = picture_of(
        terrain(rising(1),
                "'input': 'map', " RED_AND("'height_range': [0.25, 0.5], 'height_fade': 0")),
        "land");
    /* The parabola's slope is 1 at half way. */
    struct picture cliff =
        picture_of(terrain(rising(2), "'input': 'map', 'strength': 63, 'edges': 'clamp', " RED_AND(
                                          "'slope_range': [45, 90], 'slope_fade': 0")),
                   "land");
    for (int x = 0; x < 64; x++) {
        assert_near(pixel(band, x, 0)[1], x >= 16 && x < 32, 1e-5);
        assert_near(pixel(cliff, x, 0)[1], x >= 32, 1e-5);
    }
}

TEST(the_higher_layer_wins_where_weights_are_even)
{
    struct picture color = picture_of(
        terrain(rising(1),
                "'mode': 'weights', 'sharpness': 64, " RED_AND("'height': 'map', 'repeat': 1")),
        "land");
    assert_near(mean_of(crop(color, 0, 0, 30, 16), 1), 0, 0.001);
    assert_near(mean_of(crop(color, 34, 0, 30, 16), 1), 1, 0.001);
}

TEST(textures_repeat_and_fine_detail_does_not_alias)
{
    struct picture stripes = new_picture(90, 90, 1);
    for (int i = 0; i < 90 * 90; i++)
        stripes.values[i] = (float)(i % 3 == 0);
    for (int repeat = 3; repeat <= 4; repeat++) {
        struct picture color = picture_of(
            terrain(stripes, format("'layers': {'input': 'map', 'repeat': %d}", repeat)), "land");
        assert_near(mean_of(color, 0), 1.0 / 3, 0.003);
        assert_near(deviation_of(color, 0), 0, 0.01);
    }
    struct picture tiled =
        picture_of(terrain(rising(1), "'layers': {'height': 'map', 'repeat': 4}"), "land.height");
    assert_near(largest_difference(tiled, crop(tiled, 16, 4, 64, 16)), 0, 1e-4);
    assert_near(*pixel(tiled, 12, 0) - *pixel(tiled, 4, 0), 0.5, 0.02);
}

static bool check_layers(const char *parameters)
{
    return check_preset(format("{'nodes': {'n': {'type': 'noise'}, 'a': {'type': 'terrain', %s}},"
                               "'outputs': [{'from': 'a', 'path': 'a.png'}]}",
                               parameters));
}

TEST(limits_that_cannot_work_are_refused)
{
    assert_refused(check_layers(RED_AND("'slope_range': [30, 90]")),
                   "give the terrain an \"input\"");
    assert_refused(check_layers("'input': 'n', " RED_AND("'height_range': [0.6, 0.2]")),
                   "lower first");
    assert_refused(check_layers("'layers': [false, true]"), "first layer");
}

RUN_TESTS(CASE(weight_maps_mix_in_linear_light), CASE(layers_keep_to_their_heights_and_slopes),
          CASE(the_higher_layer_wins_where_weights_are_even),
          CASE(textures_repeat_and_fine_detail_does_not_alias),
          CASE(limits_that_cannot_work_are_refused))
