/* The faults that lightmaps are known for. */
#include "ao/scenes.h"

/* The floor from x = `from` to `to`. */
static char *strip(double from, double to, struct patch patch)
{
    return quad(V(from, 0, 1), V(to - from, 0, 0), V(0, 0, -1), patch);
}

static double least_of(struct picture map)
{
    double least = 1;
    for (int i = 0; i < map.width * map.height; i++)
        least = fmin(least, map.values[i * map.channels]);
    return least;
}

/* An open chart and, on a floor in a sealed room, a black one. */
TEST(chart_borders_keep_their_own_values_under_filtering)
{
    const char *mesh =
        format("%s%s", strip(0, 1, (struct patch){0.113, 0.113, 0.26, 0.7}),
               quad(V(0, -3, 1), V(1, 0, 0), V(0, 0, -1), (struct patch){0.7, 0.1, 0.2, 0.7}));
    const char *room = box(V(-1, -4, -1), V(2, -2, 2), true);
    struct picture map = bake_ao(mesh, room, 32, ", 'padding': 3");
    for (int i = 0; i <= 10; i++) {
        assert_near(sample_bilinear(map, 0.373, 0.113 + 0.07 * i), 1, 1e-5);
        assert_near(sample_bilinear(map, 0.7, 0.1 + 0.07 * i), 0, 1e-5);
    }
    assert_near(*pixel(map, 14, 16), 1, 1e-5);
    assert_between(*pixel(map, 15, 16), 0.3, 0.8);
}

/* The two halves of a floor have different densities, and so few rays that they differ. */
TEST(seams_are_stitched)
{
    const char *mesh = format("%s%s", strip(0, 0.5, (struct patch){0.05, 0.05, 0.41, 0.9}),
                              strip(0.5, 1, (struct patch){0.66, 0.21, 0.23, 0.53}));
    struct picture map =
        bake_ao(mesh, wall(0, 1), 48, ", 'method': 'rays', 'denoise': false, 'samples': 24");
    double squares = 0, sum = 0;
    for (int i = 0; i <= 100; i++) {
        double left = sample_bilinear(map, 0.46, 0.05 + 0.009 * i);
        squares += pow(left - sample_bilinear(map, 0.66, 0.21 + 0.0053 * i), 2);
        sum += left;
    }
    assert_between(sqrt(squares / 101), 0, 0.004);
    assert_near(sum / 101, beside_wall(0.5, 1), 0.015);
}

TEST(a_triangle_thinner_than_a_texel_gets_its_own_texels)
{
    const char *mesh = format("%s%s", strip(0, 0.001, (struct patch){0.752, 0.1, 0.002, 0.8}),
                              strip(5, 6, (struct patch){0, 0, 0.4, 1}));
    struct picture map = bake_ao(mesh, wall(-0.001, 0.3), 32, ", 'unwrap': 'never'");
    for (int y = 4; y < 28; y++)
        assert_near(*pixel(map, 24, y), 0.5, 0.05);
}

TEST(no_black_bleeds_from_under_a_sunken_box)
{
    const char *sunken = box(V(0.3, -0.1, 0.3), V(0.7, 0.1, 0.7), false);
    const char *const members[] = {"", ", 'method': 'shadow_maps', 'samples': 64",
                                   ", 'max_distance': 0.3"};
    for (size_t i = 0; i < PT_COUNT(members); i++)
        assert_between(least_of(bake_ao(floor_quad(), sunken, 48, members[i])), 0.42, 0.7);
}

/* From inside the post, a good share of the rays meet the front of the beam that goes through it.
 */
TEST(a_lower_buried_share_fills_under_solids_that_cross)
{
    const char *solids = format("%s%s", box(V(0.3, -0.1, 0.3), V(0.7, 2, 0.7), false),
                                box(V(0.2, 0.4, 0.2), V(0.8, 0.5, 0.8), false));
    assert_near(*pixel(bake_ao(floor_quad(), solids, 32, ""), 16, 16), 0, 1e-6);
    assert_between(least_of(bake_ao(floor_quad(), solids, 32, ", 'buried': 0.5")), 0.3, 0.6);
}

/* Each wall is there twice, once for each side. */
TEST(two_sided_walls_bury_nothing_and_solids_that_touch_still_do)
{
    struct pt_vec3 low = V(0.25, -0.1, 0.25), high = V(0.75, 0.3, 0.75);
    const char *inside = box(low, high, true), *outside = box(low, high, false);
    const char *members = ", 'max_distance': 0.3, 'buried': 0.4";
    struct picture plain = crop(bake_ao(floor_quad(), inside, 32, members), 8, 8, 16, 16);
    for (int order = 0; order < 2; order++) {
        const char *both = format("%s%s", order ? inside : outside, order ? outside : inside);
        struct picture map = crop(bake_ao(floor_quad(), both, 32, members), 8, 8, 16, 16);
        assert_near(rms_difference(map, plain), 0, 1e-3);
    }
    const char *stack = format("%s%s", box(V(0.25, 1.5, 0.25), V(0.75, 2, 0.75), false),
                               box(low, V(0.75, 1.5, 0.75), false));
    assert_between(least_of(bake_ao(floor_quad(), stack, 32, "")), 0.42, 0.7);
}

/* The floor runs on under the walls, which are a twentieth of a texel thick. */
TEST(no_light_leaks_into_a_sealed_room)
{
    const char *room = format("%s%s", box(V(0.25, -0.1, 0.25), V(0.75, 0.3, 0.75), false),
                              box(V(0.251, -0.099, 0.251), V(0.749, 0.299, 0.749), true));
    struct picture map = bake_ao(floor_quad(), room, 48, "");
    assert_near(mean_of(crop(map, 12, 12, 24, 24), 0), 0, 1e-7);
    assert_between(least_of(crop(map, 11, 12, 1, 24)), 0.45, 0.6);
    map = bake_ao(floor_quad(), room, 48, ", 'method': 'shadow_maps', 'samples': 64");
    assert_near(mean_of(crop(map, 12, 12, 24, 24), 0), 0, 1e-7);
}

/* Nothing occludes a convex body, however far its normals lean. */
TEST(a_smooth_low_poly_column_has_no_acne_or_facets)
{
    const char *text = "";
    for (int i = 0; i <= 6; i++) {
        double x = sin(i % 6 * PT_PI / 3), z = cos(i % 6 * PT_PI / 3);
        text = format("%sv %f 0 %f\nv %f 2 %f\nvt %f 0\nvt %f 1\nvn %f 0 %f\n%s", text, x, z, x, z,
                      i / 6.0, i / 6.0, x, z, i ? "f -4/-4/-2 -2/-2/-1 -1/-1/-1 -3/-3/-2\n" : "");
    }
    assert_between(least_of(bake_ao(text, NULL, 48, "")), 0.999, 1);
    assert_between(least_of(bake_ao(text, NULL, 48, ", 'method': 'shadow_maps', 'samples': 64")),
                   0.999, 1);
}

/* A floor and a wall in one mesh. */
static struct picture bake_corner(double scale, double mirror, double offset)
{
    static const double points[][3] = {{0, 0, 1}, {1, 0, 1},   {1, 0, 0},
                                       {0, 0, 0}, {0, 0.4, 0}, {0, 0.4, 1}};
    const char *text = "vt 0 0\nvt .5 0\nvt .5 1\nvt 0 1\nvt .7 0\nvt .7 1\nvt 1 1\nvt 1 0\n";
    for (size_t i = 0; i < PT_COUNT(points); i++)
        text = format("%sv %.15g %.15g %.15g\n", text, points[i][0] * scale * mirror + offset,
                      points[i][1] * scale + offset, points[i][2] * scale - offset);
    text = format("%s%s", text,
                  mirror > 0 ? "f 1/1 2/2 3/3 4/4\nf 1/5 4/6 5/7 6/8\n"
                             : "f 4/4 3/3 2/2 1/1\nf 6/8 5/7 4/6 1/5\n");
    return bake_ao(text, NULL, 40, format(", 'samples': 1024, 'max_distance': %g", 0.8 * scale));
}

TEST(scale_mirroring_and_place_change_nothing)
{
    struct picture plain = bake_corner(1, 1, 0);
    assert_between(least_of(plain), 0.48, 0.56);
    assert_between(rms_difference(plain, bake_corner(0.001, 1, 0)), 0, 0.001);
    assert_between(rms_difference(plain, bake_corner(1000, 1, 0)), 0, 0.001);
    assert_between(rms_difference(plain, bake_corner(1, 1, 100000)), 0, 0.001);
    /* The mirror image has other rays. */
    assert_between(rms_difference(plain, bake_corner(1, -1, 0)), 0, 0.007);
}

static bool bake_files(const char *mesh, const char *members, const char *path)
{
    write_text("mesh.obj", mesh);
    write_text("other.obj", wall(0, 1));
    return bake_preset(
        format("{'size': 24, 'nodes': {'model': {'type': 'mesh', 'path': 'mesh.obj'}, "
               "'other': {'type': 'mesh', 'path': 'other.obj'}, 'ao': {'type': 'ao', "
               "'mesh': 'model', 'occluders': 'other'%s}}, 'outputs': [{'from': 'ao', "
               "'path': '%s', 'bits': 16}]}",
               members, path));
}

TEST(each_udim_tile_is_written)
{
    const char *mesh =
        format("%s%s%s", strip(0, 0.1, WHOLE), strip(1, 1.1, (struct patch){2, 0, 1, 1}),
               strip(2, 2.1, (struct patch){1, 1, 1, 1}));
    assert_ok(bake_files(mesh, "", "ao_{udim}.png"));
    assert_near(mean_of(load_picture("ao_1001.png"), 0), beside_wall(0.05, 1), 0.005);
    assert_near(mean_of(load_picture("ao_1003.png"), 0), beside_wall(1.05, 1), 0.005);
    assert_near(mean_of(load_picture("ao_1012.png"), 0), beside_wall(2.05, 1), 0.005);
    assert_false(file_exists("ao_1002.png"));
    assert_refused(bake_files(mesh, "", "ao.png"), "{udim}");
    assert_ok(bake_files(mesh, ", 'udim': false", "ao.png"));
    assert_contains(said(), "tiling UVs");
}

TEST(uvs_a_little_outside_wrap)
{
    struct picture map =
        bake_ao(strip(0, 1, (struct patch){-0.125, 0, 0.5, 1}), wall(0, 0.4), 32, "");
    assert_null(strstr(said(), "unwrapped"));
    assert_near(mean_of(crop(map, 29, 0, 1, 32), 0), beside_wall(1.5 / 16, 0.4), 0.01);
    assert_near(mean_of(crop(map, 2, 0, 1, 32), 0), beside_wall(6.5 / 16, 0.4), 0.01);
}

/* Ten strips of one size: two stacked, two mirrored, one collapsed, and five that are sound. */
TEST(faulty_uvs_are_reported_with_their_share)
{
    const char *mesh = format(
        "%s%s%s%s%s%s", strip(0, 1, (struct patch){0, 0, 0.2, 1}),
        strip(2, 3, (struct patch){0, 0, 0.2, 1}), strip(4, 5, (struct patch){0.25, 0, 0.2, 1}),
        strip(6, 7, (struct patch){0.45, 0, -0.2, 1}), strip(8, 9, (struct patch){0.47, 0.5, 0, 0}),
        strip(10, 15, (struct patch){0.5, 0, 0.5, 1}));
    assert_ok(bake_files(mesh, ", 'unwrap': 'never'", "ao.png"));
    const char *shares = strstr(said(), "of its surface (");
    require(shares, "no shares in: %s", said());
    assert_near(strtod(strchr(shares, '(') + 1, NULL), 20, 0.5);
    assert_near(strtod(strstr(shares, "stacked,") + 8, NULL), 20, 0.5);
    assert_contains(shares, "10.0% collapsed");
    assert_contains(shares, "the map is wrong there");
    assert_ok(bake_files(mesh, "", "ao.png"));
    assert_contains(said(), "so it was unwrapped");
    assert_contains(said(), "add one from \"ao.mesh\"");
}

TEST(sound_uvs_are_kept_unless_a_new_atlas_is_asked_for)
{
    const char *mirrored = strip(0, 1, (struct patch){0.75, 0, -0.5, 1});
    const struct pt_mesh *mesh = mesh_at(start_ao(mirrored, NULL, 16, ""), "ao.mesh");
    assert_null(strstr(said(), "UVs"));
    assert_near(mesh->uvs[mesh->indices[0]].x, 0.75, 0);
    assert_int_equal(pt_mesh_kept_uv_set(mesh), 0);
    mesh = mesh_at(start_ao(mirrored, NULL, 16, ", 'unwrap': 'always'"), "ao.mesh");
    assert_near(mesh->uv_sets[0][mesh->indices[0]].x, 0.75, 0);
    assert_null(strstr(said(), "no output writes"));
}

TEST(missing_and_tiling_uvs_get_an_atlas)
{
    const char *bare = "v 1 0 0\nv 1 0 1\nv 2 0 0\nf 1 2 3\n";
    assert_ok(bake_files(bare, "", "ao.png"));
    assert_contains(said(), "has no UVs, so it was unwrapped");
    assert_refused(bake_files(bare, ", 'unwrap': 'never'", "ao.png"), "has no UVs");
    const char *tiling = strip(0, 1, (struct patch){-50, 0, 300, 1e6});
    assert_ok(bake_files(tiling, "", "ao.png"));
    assert_contains(said(), "has tiling UVs");
    assert_ok(bake_files(tiling, ", 'unwrap': 'never'", "ao.png"));
    assert_contains(said(), "the map is wrong there");
}

TEST(a_closed_level_is_told_to_set_max_distance)
{
    const char *room = box(V(0, 0, 0), V(12, 4, 16), true);
    assert_near(mean_of(bake_ao(room, NULL, 32, ""), 0), 0, 1e-7);
    assert_contains(said(), "for an interior");
    assert_contains(said(), "\"max_distance\" to about 2");
    assert_between(mean_of(bake_ao(room, NULL, 32, ", 'max_distance': 2"), 0), 0.6, 0.95);
    assert_null(strstr(said(), "max_distance"));
    bake_ao(floor_quad(), box(V(-1, -1, -1), V(2, 2, 2), false), 16, "");
    assert_contains(said(), "nearly all of the mesh is buried");
}

TEST(a_scene_too_wide_for_floats_is_refused)
{
    assert_refused(bake_files(quad(V(0, 0, 0), V(1e-6, 0, 0), V(0, 1e-6, 0), WHOLE), "", "ao.png"),
                   "same units");
}

RUN_TESTS(CASE(chart_borders_keep_their_own_values_under_filtering), CASE(seams_are_stitched),
          CASE(a_triangle_thinner_than_a_texel_gets_its_own_texels),
          CASE(no_black_bleeds_from_under_a_sunken_box),
          CASE(a_lower_buried_share_fills_under_solids_that_cross),
          CASE(two_sided_walls_bury_nothing_and_solids_that_touch_still_do),
          CASE(no_light_leaks_into_a_sealed_room),
          CASE(a_smooth_low_poly_column_has_no_acne_or_facets),
          CASE(scale_mirroring_and_place_change_nothing), CASE(each_udim_tile_is_written),
          CASE(uvs_a_little_outside_wrap), CASE(faulty_uvs_are_reported_with_their_share),
          CASE(sound_uvs_are_kept_unless_a_new_atlas_is_asked_for),
          CASE(missing_and_tiling_uvs_get_an_atlas),
          CASE(a_closed_level_is_told_to_set_max_distance),
          CASE(a_scene_too_wide_for_floats_is_refused))
