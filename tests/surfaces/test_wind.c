#include "base/vector.h"
#include "graph/node.h"
#include "support/bake.h"

TEST(wind_blows_at_its_speed_and_angle)
{
    struct picture air = picture_of(
        start_graph("'size': 48, 'fps': 10, 'nodes': {'air': {'type': 'wind', 'speed': 2,"
                    "'angle': 30, 'gusts': 0.2, 'turbulence': 0.2}}"),
        "air");
    assert_near(mean_of(air, 0), 0.2 * cos(PT_PI / 6), 0.001);
    assert_near(mean_of(air, 1), -0.2 * sin(PT_PI / 6), 0.001);
    assert_between(hypot(deviation_of(air, 0), deviation_of(air, 1)) / 0.2, 0.14, 0.45);
    assert_between(seam_ratio(air), 0.5, 1.6);
}

TEST(eddies_neither_gather_nor_spread_and_travel_downwind)
{
    struct pt_graph *graph = start_graph("'size': [192, 96], 'fps': 10, 'nodes': {'air': {'type':"
                                         "'wind', 'speed': 0.625, 'gusts': 0, 'frequency': 2}}");
    struct picture air = picture_of(graph, "air");
    double spreading = 0, turning = 0;
    for (int y = 0; y < 96; y++) {
        for (int x = 0; x < 192; x++) {
            const float *left = pixel(air, x - 1, y), *right = pixel(air, x + 1, y);
            const float *up = pixel(air, x, y - 1), *down = pixel(air, x, y + 1);
            spreading += fabsf(right[0] - left[0] + down[1] - up[1]);
            turning += fabsf(right[1] - left[1] - down[0] + up[0]);
        }
    }
    assert_between(spreading / turning, 0, 0.03);
    step_graph(graph, 1);
    assert_between(correlation(air, crop(picture_of(graph, "air"), 12, 0, 192, 96), 1), 0.85, 1);
}

TEST(grass_loops_exactly)
{
    struct pt_graph *graph =
        start_graph("'size': [64, 48], 'frames': 12, 'fps': 6, 'loop': true, 'nodes': {'air':"
                    "{'type': 'wind'}, 'meadow': {'type': 'grass', 'wind': 'air', 'blades': 70}}");
    const struct pt_node *meadow = graph->order[1];
    assert_between(meadow->settle_with_inputs, 1, 100);
    step_graph(graph, (int)meadow->settle_with_inputs);
    struct picture first = premultiplied(picture_of(graph, "meadow"));
    step_graph(graph, 6);
    assert_between(rms_difference(first, premultiplied(picture_of(graph, "meadow"))), 0.03, 1);
    step_graph(graph, 6);
    assert_near(largest_difference(first, premultiplied(picture_of(graph, "meadow"))), 0, 0.002);
}

/* One blade in a steady wind, with its root moved to the middle. */
static struct picture blade_in(double speed, double angle)
{
    struct picture blade = picture_of(
        start_graph(format("'size': [128, 64], 'nodes': {'air': {'type': 'wind', 'speed': %g,"
                           "'angle': %g, 'gusts': 0, 'turbulence': 0}, 'blade': {'type': 'grass',"
                           "'wind': 'air', 'blades': 1, 'width': 0.08, 'seed_heads': 0}}",
                           speed, angle)),
        "blade");
    int root = 0;
    for (int x = 0; x < 128; x++)
        root = pixel(blade, x, 63)[3] > pixel(blade, root, 63)[3] ? x : root;
    return crop(blade, root - 64, 0, 128, 64);
}

static double centre_of(struct picture blade)
{
    double sum = 0;
    for (int i = 0; i < 128 * 64; i++)
        sum += (double)blade.values[4 * i + 3] * (i % 128);
    return sum / (128 * 64 * mean_of(blade, 3));
}

TEST(a_blade_bends_downwind_and_keeps_its_area)
{
    struct picture still = blade_in(0, 0), right = blade_in(1, 0), left = blade_in(1, 180);
    assert_between(centre_of(right) - centre_of(still), 3, 32);
    assert_between(centre_of(still) - centre_of(left), 3, 32);
    assert_near(mean_of(right, 3) / mean_of(still, 3), 1, 0.04);
    assert_near(mean_of(left, 3) / mean_of(still, 3), 1, 0.04);
}

TEST(grass_tiles_sideways)
{
    /* The blades reach further sideways than the card is wide. */
    struct picture card = picture_of(
        start_graph("'size': [32, 128], 'nodes': {'air': {'type': 'wind', 'speed': 2}, 'meadow':"
                    "{'type': 'grass', 'wind': 'air', 'blades': 12}}"),
        "meadow");
    double across_seam = rms_difference(premultiplied(crop(card, -1, 0, 1, 128)),
                                        premultiplied(crop(card, 0, 0, 1, 128)));
    double elsewhere = rms_difference(premultiplied(crop(card, 0, 0, 31, 128)),
                                      premultiplied(crop(card, 1, 0, 31, 128)));
    assert_between(across_seam / elsewhere, 0.5, 1.5);
}

RUN_TESTS(CASE(wind_blows_at_its_speed_and_angle),
          CASE(eddies_neither_gather_nor_spread_and_travel_downwind), CASE(grass_loops_exactly),
          CASE(a_blade_bends_downwind_and_keeps_its_area), CASE(grass_tiles_sideways))
