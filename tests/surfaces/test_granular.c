#include "base/vector.h"
#include "support/bake.h"

static struct pt_graph *pour(struct picture ground, struct picture source, const char *parameters)
{
    save_picture("ground.png", ground, 16);
    save_picture("source.png", source, 16);
    return start_graph(
        format("'fps': 1, 'nodes': {'ground': {'type': 'image', 'path': 'ground.png'},"
               "'source': {'type': 'image', 'path': 'source.png'}, 'sand': {'type':"
               "'granular', 'input': 'ground', 'mask': 'source', %s}}",
               parameters));
}

static struct picture spot(int width, int height, int x, int y)
{
    struct picture picture = new_picture(width, height, 1);
    *pixel(picture, x, y) = 1;
    return picture;
}

static double mass(struct picture depth)
{
    double sum = 0;
    for (int i = 0; i < depth.width * depth.height; i++) {
        assert_between(depth.values[4 * i], 0, 16);
        sum += depth.values[4 * i];
    }
    return sum;
}

/* In degrees, from each texel to those within five, where loose material lies all between. */
static double steepest(struct pt_graph *graph, double strength)
{
    struct picture height = picture_of(graph, "sand"), depth = picture_of(graph, "sand.depth");
    double most = 0;
    for (int i = 0; i < height.width * height.height * 121; i++) {
        int x = i / 121 % height.width, y = i / 121 / height.width;
        int dx = i % 11 - 5, dy = i % 121 / 11 - 5, strides = PT_MAX(abs(dx), abs(dy));
        bool loose = strides > 0;
        /* A line that passes midway between two texels needs both. */
        for (int k = 0; loose && k < 2 * strides; k++) {
            double along = floor(k / 2.0) / strides * (k % 2 ? 1.001 : 0.999);
            loose =
                strength * *pixel(depth, x + (int)lround(dx * along), y + (int)lround(dy * along)) >
                0.05;
        }
        if (loose)
            most =
                fmax(most, (*pixel(height, x, y) - *pixel(height, x + dx, y + dy)) / hypot(dx, dy));
    }
    return atan(strength * most) * 180 / PT_PI;
}

TEST(a_stream_makes_a_round_cone_of_its_volume)
{
    /* Off centre, so that the cone lies across both edges. */
    struct pt_graph *graph =
        pour(new_picture(61, 56, 1), spot(61, 56, 5, 50),
             "'strength': 400, 'repose_angle': 35, 'depth': 0, 'rate': 7, 'duration': 2");
    step_graph(graph, 3);
    struct picture depth = picture_of(graph, "sand.depth"), cone = picture_of(graph, "sand.depth");
    assert_near(mass(depth), 14, 0);
    assert_between(steepest(graph, 400), 33, 35);
    double slope = tan(34 * PT_PI / 180), radius = cbrt(3 * 14 * 400 / (PT_PI * slope));
    for (int y = -28; y < 28; y++)
        for (int x = -30; x <= 30; x++)
            for (int c = 0; c < 3; c++)
                pixel(cone, 5 + x, 50 + y)[c] =
                    (float)(fmax(radius - hypot(x, y), 0) * slope / 400);
    /* An eight-sided pyramid of this volume would be off by about 5% of its height. */
    assert_between(largest_difference(depth, cone) * 400 / (radius * slope), 0, 0.025);
}

TEST(on_rough_ground_mass_is_kept_and_nothing_stays_too_steep)
{
    struct picture ground = new_picture(48, 40, 1), everywhere = new_picture(1, 1, 1);
    everywhere.values[0] = 1;
    for (int y = 0; y < 40; y++)
        for (int x = 0; x < 48; x++)
            *pixel(ground, x, y) = (float)(0.4 + 0.3 * sin(x * PT_PI / 24) * cos(y * PT_PI / 10) +
                                           0.03 * sin(x * y) + (x > 30 && y > 25 ? 0.25 : 0));
    struct pt_graph *graph =
        pour(ground, everywhere,
             "'strength': 30, 'repose_angle': 30, 'depth': 0.03125, 'rate': 0.0625, 'creep': 1");
    for (int step = 0; step < 3; step++) {
        step_graph(graph, step > 0);
        assert_near(mass(picture_of(graph, "sand.depth")), 48 * 40 * (0.03125 + 0.0625 * step),
                    1e-2);
        assert_between(steepest(graph, 30), 28, 30);
    }
}

TEST(thin_walls_and_clamped_edges_hold_it_in)
{
    struct picture ground = new_picture(64, 24, 1);
    for (int y = 0; y < 24; y++)
        *pixel(ground, 9, y) = 1;
    struct picture depth = picture_of(
        pour(ground, spot(64, 24, 5, 2), "'strength': 100, 'depth': 6, 'edges': 'clamp'"),
        "sand.depth");
    assert_near(mass(crop(depth, 0, 0, 9, 20)), 6, 0);
    assert_between(*pixel(depth, 8, 2), 0.03, 1);
}

TEST(it_leaves_steep_ground_bare_and_stays_on_gentle_ground)
{
    struct picture ramp = new_picture(32, 8, 1), everywhere = new_picture(1, 1, 1);
    everywhere.values[0] = 1;
    for (int i = 0; i < 32 * 8; i++)
        ramp.values[i] = (float)(i % 32) / 32;
    const char *slope_of_45 = "'strength': 32, 'depth': 0.03, 'edges': 'clamp', 'repose_angle'";
    struct picture kept =
        picture_of(pour(ramp, everywhere, format("%s: 47", slope_of_45)), "sand.depth");
    assert_near(mean_of(kept, 0), 0.03, 1e-5);
    assert_near(deviation_of(kept, 0), 0, 1e-5);
    struct picture shed =
        picture_of(pour(ramp, everywhere, format("%s: 25", slope_of_45)), "sand.cover");
    assert_near(mean_of(crop(shed, 14, 0, 18, 8), 0), 0, 0.002);
    assert_near(mean_of(crop(shed, 0, 0, 8, 8), 0), 1, 1e-6);
}

TEST(creep_spreads_at_its_rate)
{
    struct pt_graph *graph =
        pour(new_picture(48, 48, 1), spot(48, 48, 24, 24),
             "'strength': 1, 'repose_angle': 89, 'depth': 1, 'rate': 0, 'creep': 3");
    step_graph(graph, 2);
    struct picture depth = picture_of(graph, "sand.depth");
    double variance = 0;
    for (int y = 0; y < 48; y++)
        for (int x = 0; x < 48; x++)
            variance += *pixel(depth, x, y) * (x - 24) * (x - 24);
    assert_near(variance, 2 * 3 * (1 + 2), 0.1);
}

RUN_TESTS(CASE(a_stream_makes_a_round_cone_of_its_volume),
          CASE(on_rough_ground_mass_is_kept_and_nothing_stays_too_steep),
          CASE(thin_walls_and_clamped_edges_hold_it_in),
          CASE(it_leaves_steep_ground_bare_and_stays_on_gentle_ground),
          CASE(creep_spreads_at_its_rate))
