/* A ball of smoke, whose lit and shaded sides anyone can name. */
#include "support/bake.h"

enum { SIDE = 64, MIDDLE = 32, OUT = 12, RED = 0, GREEN, BLUE, ALPHA };

static struct pt_graph *light_ball(const char *options)
{
    struct picture ball = new_picture(SIDE + 1, SIDE + 1, 1), glow = new_picture(1, 1, 1);
    for (int y = 0; y <= SIDE; y++)
        for (int x = 0; x <= SIDE; x++)
            *pixel(ball, x, y) = (float)fmax(1 - pow(hypot(x - MIDDLE, y - MIDDLE) / 18, 2), 0);
    glow.values[0] = 0.25F;
    save_picture("ball.png", ball, 16);
    save_picture("glow.png", glow, 16);
    return start_graph(format("'nodes': {'ball': {'type': 'image', 'path': 'ball.png'},"
                              "'glow': {'type': 'image', 'path': 'glow.png'},"
                              "'lit': {'type': 'smoke_lighting', 'input': 'ball' %s}}",
                              options));
}

static float at(struct picture picture, int right, int up, int channel)
{
    return pixel(picture, MIDDLE + right, MIDDLE - up)[channel];
}

TEST(each_side_light_is_in_the_channel_that_unity_reads)
{
    struct pt_graph *graph = light_ball("");
    struct picture a = picture_of(graph, "lit.map_a"), b = picture_of(graph, "lit.map_b");
    float lit = at(a, OUT, 0, RED);
    assert_between(lit, 0.6, 1);
    assert_between(at(a, -OUT, 0, RED), 0, lit / 4);
    assert_near(at(a, 0, OUT, GREEN), lit, 0.01);
    assert_near(at(b, -OUT, 0, RED), lit, 0.01);
    assert_near(at(b, 0, -OUT, GREEN), lit, 0.01);
    assert_between(at(b, 0, OUT, GREEN), 0, lit / 4);
    assert_between(at(a, 30, 30, RED), 0.7, 1); /* clear air casts no shadow */
}

TEST(light_from_behind_shows_at_the_rim_and_from_the_front_in_the_middle)
{
    struct pt_graph *graph = light_ball("");
    struct picture a = picture_of(graph, "lit.map_a"), b = picture_of(graph, "lit.map_b");
    assert_between(at(a, 17, 0, BLUE), 3 * at(a, 0, 0, BLUE), 1);
    assert_between(at(b, 0, 0, BLUE), 0.7, 1);
    assert_between(at(b, 16, 0, BLUE), 0, at(b, 0, 0, BLUE));
}

TEST(alpha_holds_beers_opacity_and_the_emission)
{
    struct pt_graph *graph = light_ball(", 'smoke': 2, 'emission': 'glow'");
    assert_near(at(picture_of(graph, "lit.map_a"), 0, 0, ALPHA), 1 - exp(-2), 1e-4);
    assert_near(at(picture_of(graph, "lit.map_a"), 25, 0, ALPHA), 0, 0);
    assert_near(at(picture_of(graph, "lit.map_b"), 0, 0, ALPHA), 0.25, 1e-4);
    assert_near(at(picture_of(light_ball(""), "lit.map_b"), 0, 0, ALPHA), 0, 0);
}

TEST(normals_point_out_of_the_ball)
{
    struct picture up = picture_of(light_ball(""), "lit.normal");
    assert_near(at(up, 0, 0, BLUE), 1, 1e-3);
    assert_between(at(up, OUT, 0, RED), 0.7, 1);
    assert_between(at(up, 0, OUT, GREEN), 0.7, 1);
    struct picture down = picture_of(light_ball(", 'green': 'down'"), "lit.normal");
    assert_near(at(down, 0, OUT, GREEN), 1 - at(up, 0, OUT, GREEN), 1e-6);
    assert_near(at(picture_of(light_ball(", 'depth': 0"), "lit.normal"), OUT, 0, RED), 0.5, 0);
}

RUN_TESTS(CASE(each_side_light_is_in_the_channel_that_unity_reads),
          CASE(light_from_behind_shows_at_the_rim_and_from_the_front_in_the_middle),
          CASE(alpha_holds_beers_opacity_and_the_emission), CASE(normals_point_out_of_the_ball))
