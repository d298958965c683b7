#include "support/bake.h"

TEST(materials_tile_and_their_maps_agree)
{
    const char *names[] = {"rock_texture", "moss_texture"};
    for (int i = 0; i < 2; i++) {
        assert_ok(bake_named(names[i], "size=[160,96]", NULL));
        struct picture color = load_picture(format("%s_color.png", names[i]));
        struct picture height = load_picture(format("%s_height.png", names[i]));
        struct picture normal = load_picture(format("%s_normal.png", names[i]));
        assert_between(seam_ratio(color), 0.6, 1.5);
        assert_between(seam_ratio(height), 0.6, 1.5);
        assert_between(deviation_of(height, 0), 0.07, 0.3);
        assert_between(mean_of(load_picture(format("%s_roughness.png", names[i])), 0), 0.6, 1);
        assert_true((mean_of(color, 1) > mean_of(color, 0)) == (i == 1));

        struct picture fall = new_picture(160, 96, 3);
        for (int y = 0; y < 96; y++) {
            for (int x = 0; x < 160; x++) {
                pixel(fall, x, y)[0] = *pixel(height, x - 1, y) - *pixel(height, x + 1, y);
                pixel(fall, x, y)[1] = *pixel(height, x, y + 1) - *pixel(height, x, y - 1);
            }
        }
        assert_between(correlation(fall, normal, 0), 0.9, 1);
        assert_between(correlation(fall, normal, 1), 0.9, 1);
    }
}

TEST(a_materials_normals_wrap_as_its_heights_do)
{
    struct pt_graph *graph =
        start_graph("'size': [40, 24], 'nodes': {'a': {'type': 'rock_texture', 'depth': 0.25}}");
    struct picture height = picture_of(graph, "a.height"), normal = picture_of(graph, "a.normal");
    for (int y = 0; y < 24; y++) {
        const float *n = pixel(normal, 0, y);
        double fall = 10 * (*pixel(height, -1, y) - *pixel(height, 1, y)) / 2;
        assert_near((n[0] - 0.5) / (n[2] - 0.5), fall, 1e-4);
    }
}

static double change(const char *first, const char *second)
{
    return rms_difference(load_picture(first), load_picture(second));
}

TEST(sky_light_is_brighter_above)
{
    assert_ok(
        bake_named("sky_light", "size=[64,32]", "light.resolution=4", "box.resolution=8", NULL));
    assert_true(mean_of(load_picture("sky_light_sky_py.png"), 2) >
                2 * mean_of(load_picture("sky_light_sky_ny.png"), 2));
    assert_true(file_exists("sky_light_diffuse.dds") && file_exists("sky_light_specular.dds"));
}

TEST(terrain_shows_all_its_layers)
{
    assert_ok(bake_named("terrain", "size=64", "rock.size=32", "turf.size=32", "grit.size=32",
                         "ground.strength=20", NULL));
    struct picture weights = load_picture("terrain_weights.png");
    double sum = 0;
    for (int layer = 0; layer < 4; layer++) {
        assert_between(mean_of(weights, layer), 0.02, 0.8);
        sum += mean_of(weights, layer);
    }
    assert_near(sum, 1, 0.005);
}

TEST(snow_and_sand_brighten_the_rock)
{
    const char *names[] = {"snow", "sand"};
    for (int i = 0; i < 2; i++) {
        assert_ok(bake_named(names[i], "size=32", "frames=3", "fps=1",
                             format("%s.strength=8", names[i]), NULL));
        assert_true(mean_of(load_picture(format("%s_color_0002.png", names[i])), 0) >
                    mean_of(load_picture(format("%s_color_0000.png", names[i])), 0) + 0.04);
    }
}

TEST(damage_wind_and_grass_move)
{
    assert_ok(bake_named("damage", "size=48", NULL));
    assert_between(change("damage_normal_0000.png", "damage_normal_0031.png"), 0.02, 0.5);
    assert_ok(bake_named("wind", "size=16", "frames=8", NULL));
    assert_between(deviation_of(load_picture("wind_speed.png"), 0), 0.05, 0.4);
    assert_ok(bake_named("grass", "size=32", "frames=4", "fps=3", "meadow.blades=40", NULL));
    assert_int_equal(load_picture("grass_0000.png").channels, 4);
    assert_between(change("grass_0000.png", "grass_0002.png"), 0.02, 0.5);
}

RUN_TESTS(CASE(materials_tile_and_their_maps_agree),
          CASE(a_materials_normals_wrap_as_its_heights_do), CASE(sky_light_is_brighter_above),
          CASE(terrain_shows_all_its_layers), CASE(snow_and_sand_brighten_the_rock),
          CASE(damage_wind_and_grass_move))
