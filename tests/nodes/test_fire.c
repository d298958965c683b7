#include "support/bake.h"

static struct pt_graph *burn(const char *members)
{
    struct pt_graph *graph =
        start_graph(format("'size': 96, 'nodes': {'a': {'type': 'fire'%s}}", members));
    step_graph(graph, 70);
    return graph;
}

static double centre_of(struct picture picture, int axis)
{
    double sum = 0, moment = 0;
    for (int i = 0; i < picture.width * picture.height; i++) {
        sum += picture.values[4 * i];
        moment += picture.values[4 * i] * (axis ? i / picture.width : i % picture.width);
    }
    return moment / sum;
}

TEST(flames_stand_in_clear_air_under_their_smoke)
{
    struct pt_graph *graph = burn("");
    struct picture color = picture_of(graph, "a"), heat = picture_of(graph, "a.heat");
    struct picture flame = crop(premultiplied(color), 38, 78, 20, 8);
    assert_true(mean_of(flame, 3) > 0.9);
    assert_true(mean_of(flame, 0) > mean_of(flame, 1) && mean_of(flame, 1) > mean_of(flame, 2));
    assert_near(*(pixel(color, 0, 95) + 3), 0, 0);
    int smoky = 0;
    for (int i = 0; i < 96 * 48; i++)
        smoky += heat.values[4 * i] == 0 && color.values[4 * i + 3] > 0.05;
    assert_true(smoky > 50);
    struct picture clean = picture_of(burn(", 'smoke': 0"), "a");
    for (int i = 0; i < 96 * 96; i++)
        assert_true(heat.values[4 * i] > 0 || clean.values[4 * i + 3] == 0);
}

TEST(wind_leans_it_and_cooling_lowers_it)
{
    struct picture plain = picture_of(burn(""), "a.heat");
    assert_true(centre_of(picture_of(burn(", 'wind': 0.8"), "a.heat"), 0) >
                centre_of(plain, 0) + 5);
    assert_true(centre_of(picture_of(burn(", 'cooling': 6"), "a.heat"), 1) >
                centre_of(plain, 1) + 3);
}

TEST(embers_from_another_node_burn_straight_up_without_turbulence)
{
    struct picture embers = new_picture(16, 16, 1);
    *pixel(embers, 3, 10) = 1;
    save_picture("embers.png", embers, 8);
    struct picture heat = picture_of(burn(", 'embers': 'e', 'turbulence': 0, 'cooling': 0.5}, 'e': "
                                          "{'type': 'image', 'path': 'embers.png'"),
                                     "a.heat");
    assert_near(centre_of(heat, 0), 20.5, 1);
    assert_true(*pixel(heat, 21, 40) > 0.2);
    assert_near(mean_of(crop(heat, 0, 72, 96, 24), 0), 0, 1e-4);
}

TEST(the_thinnest_images_stay_finite)
{
    const char *const sizes[] = {"1", "[16384, 1]", "[1, 16384]"};
    for (size_t i = 0; i < PT_COUNT(sizes); i++) {
        struct pt_graph *graph =
            start_graph(format("'size': %s, 'nodes': {'a': {'type': 'fire', 'bed': 1}}", sizes[i]));
        step_graph(graph, 2);
        assert_between(mean_of(picture_of(graph, "a.heat"), 0), 0.1, 1);
    }
}

static const char *said_of(const char *settings, const char *members)
{
    assert_ok(
        check_preset(format("{%s 'nodes': {'n': {'type': 'noise'}, 'unused': {'type': 'fire'}, "
                            "'a': {%s}}, 'outputs': [{'from': 'a', 'path': '{frame}.png'}]}",
                            settings, members)));
    const char *warning = strstr(said(), "is blank");
    assert_null(strstr(said(), "\"unused\" is blank"));
    return warning ? warning : "";
}

TEST(a_simulation_that_takes_no_step_says_so)
{
    const char *const types[] = {"'type': 'fire'", "'type': 'fluid'", "'type': 'water'"};
    for (size_t i = 0; i < PT_COUNT(types); i++) {
        assert_contains(said_of("", types[i]), "\"steps\"");
        assert_string_equal(said_of("'steps': 1,", types[i]), "");
        assert_string_equal(said_of("'frames': 2,", types[i]), "");
        assert_string_equal(said_of("'frames': 8, 'loop': true,", types[i]), "");
    }
    assert_contains(said_of("'fps': 50,", "'type': 'fire'"), "\"steps\": 100");
    assert_string_equal(said_of("", "'type': 'water', 'initial': 'n'"), "");
    assert_string_equal(said_of("", "'type': 'water', 'rain': 0"), "");
}

RUN_TESTS(CASE(the_thinnest_images_stay_finite), CASE(a_simulation_that_takes_no_step_says_so),
          CASE(flames_stand_in_clear_air_under_their_smoke),
          CASE(wind_leans_it_and_cooling_lowers_it),
          CASE(embers_from_another_node_burn_straight_up_without_turbulence))
