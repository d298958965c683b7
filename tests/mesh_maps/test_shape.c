/* The maps of shapes, against their formulas. */
#include "mesh_maps/shapes.h"

static void assert_everywhere(struct picture picture, int channel, double expected,
                              double tolerance)
{
    for (int i = 0; i < picture.width * picture.height; i++)
        assert_near(pixel(picture, i % picture.width, i / picture.width)[channel], expected,
                    tolerance);
}

TEST(a_ball_inside_or_outside_another_has_its_height_place_and_curvature)
{
    static const double radii[] = {1.1, 0.85};
    for (size_t i = 0; i < PT_COUNT(radii); i++) {
        const double radius = radii[i];
        struct pt_graph *graph =
            maps_graph(ball(1, 64), ball(radius, 80),
                       ", 'max_distance': 0.2, 'curvature_radius': 0.5, 'position': 'world'");
        assert_everywhere(picture_of(graph, "maps.height"), 0, 0.5 + (radius - 1) / 0.4, 0.008);
        assert_everywhere(picture_of(graph, "maps.curvature"), 0, 0.5 + 0.25 / radius, 0.002);
        assert_everywhere(picture_of(graph, "maps.normal"), 0, 0.5, 0.003);
        assert_everywhere(picture_of(graph, "maps.normal"), 1, 0.5, 0.003);
        const double around = 2 * PT_PI * 5.5 / SIZE, up = 0.9 * PT_PI * (0.5 - 9.5 / SIZE);
        const double way[] = {sin(around) * cos(up), sin(up), cos(around) * cos(up)};
        for (int axis = 0; axis < 3; axis++) {
            assert_near(pixel(picture_of(graph, "maps.position"), 5, 9)[axis], radius * way[axis],
                        0.004);
            assert_near(pixel(picture_of(graph, "maps.object_normal"), 5, 9)[axis],
                        0.5 + way[axis] / 2, 0.002);
        }
    }
}

TEST(a_cylinder_has_half_a_balls_curvature_with_smooth_normals_or_flat)
{
    struct pt_graph *graph = maps_graph(tube(0.5, 96), NULL, ", 'curvature_radius': 0.4");
    assert_everywhere(picture_of(graph, "maps.curvature"), 0, 0.7, 0.002);
    assert_everywhere(picture_of(graph, "maps.height"), 0, 0.5, 0);
    graph =
        start_graph("'size': 32, 'nodes': {'m': {'type': 'mesh', 'path': 'low.obj', 'normals': "
                    "'recompute', 'crease_angle': 0}, 'maps': {'type': 'mesh_maps', 'mesh': 'm',"
                    " 'curvature_radius': 0.4}}");
    assert_everywhere(picture_of(graph, "maps.curvature"), 0, 0.7, 0.002);
}

TEST(hard_edges_are_lines_and_their_faces_stay_flat)
{
    const double middle = 15.5 / SIZE;
    for (int sign = -1; sign <= 1; sign += 2) {
        const char *roof = format("%s%s", ramp(0, middle, -0.5 * sign * middle, 0),
                                  ramp(middle, 1, 0, -0.5 * sign * (1 - middle)));
        const struct picture map =
            picture_of(maps_graph(roof, NULL, ", 'curvature_radius': 0.2"), "maps.curvature");
        assert_near(texel_at(map, middle, 0.5)[0], 0.5 + 0.5 * sign, 0.01);
        assert_near(texel_at(map, 0.35, 0.5)[0], 0.5, 0.001);
        assert_near(texel_at(map, 0.65, 0.5)[0], 0.5, 0.001);
    }
}

/* The mean of min(t / cos, most), weighted by the cosine, is 2 t - t t / most. */
TEST(a_slabs_thickness_follows_its_formula_whatever_is_sunk_in_it)
{
    const char *high = format("%s%s", block(-2, 3, -0.1, 0, 2), sheet(-2, 3, -0.03));
    for (int most = 2; most <= 8; most *= 2) {
        const struct picture map =
            picture_of(maps_graph(sheet(0, 1, 0.02), high, format(", 'max_thickness': 0.%d", most)),
                       "maps.thickness");
        assert_near(mean_of(map, 0), 2.0 / most - 1.0 / (most * most), 0.004);
        assert_between(deviation_of(map, 0), 0, 0.012);
    }
}

TEST(positions_span_the_details_box_or_its_cube)
{
    const char *high = ramp(0, 2, 0, 0.2);
    const float *box =
                    pixel(picture_of(maps_graph(sheet(0, 1, 0), high, ""), "maps.position"), 15, 7),
                *cube = pixel(picture_of(maps_graph(sheet(0, 1, 0), high, ", 'position': 'cube'"),
                                         "maps.position"),
                              15, 7);
    const double x = 15.5 / SIZE, y = 1 - 7.5 / SIZE;
    assert_near(box[0], x / 2, 1e-3);
    assert_near(box[1], y, 1e-3);
    assert_near(box[2], x / 2, 1e-3);
    assert_near(cube[1], 0.25 + y / 2, 1e-3);
    assert_near(cube[2], 0.45 + x / 20, 1e-3);
}

TEST(ids_tell_materials_or_objects_apart_and_keep_their_colours)
{
    const char *high = format("o a\nusemtl red\n%susemtl blue\n%so b\n%s", sheet(0, 0.25, 0),
                              sheet(0.25, 0.5, 0), sheet(0.5, 1, 0));
    const struct picture by_material = picture_of(maps_graph(sheet(0, 1, 0), high, ""), "maps.id"),
                         by_object = picture_of(
                             maps_graph(sheet(0, 1, 0), high, ", 'id': 'object'"), "maps.id"),
                         alone =
                             picture_of(maps_graph(sheet(0, 1, 0),
                                                   format("usemtl blue\n%s", sheet(0, 1, 0)), ""),
                                        "maps.id");
    assert_between(
        largest_difference(crop(by_material, 2, 0, 4, 4), crop(by_material, 10, 0, 4, 4)), 0.24, 1);
    assert_near(largest_difference(crop(by_material, 20, 0, 4, 4), crop(by_material, 10, 0, 4, 4)),
                0, 0);
    assert_near(largest_difference(crop(by_material, 20, 0, 4, 4), crop(alone, 20, 0, 4, 4)), 0, 0);
    assert_near(largest_difference(crop(by_object, 2, 0, 4, 4), crop(by_object, 10, 0, 4, 4)), 0,
                0);
    assert_between(largest_difference(crop(by_object, 20, 0, 4, 4), crop(by_object, 10, 0, 4, 4)),
                   0.24, 1);
    assert_refused(bake_preset(maps_preset(", 'id': 'vertex_color'", "",
                                           "{'from': 'maps.id', 'path': 'a.png'}")),
                   "no vertex colours");
}

/* The slope changes by less than a level over many texels, which rounding would turn into steps. */
TEST(a_smooth_normal_map_has_no_bands_in_8_bits_and_a_flat_one_no_noise)
{
    write_text("low.obj", sheet(0, 1, 0));
    write_text(
        "high.obj",
        "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvn 0.004 0 1\nvn 0.036 0 1\nf 1//1 2//2 3//2 4//1\n");
    assert_ok(bake_preset(maps_preset(
        ", 'size': 128", "",
        "{'from': 'maps', 'path': 'a.png'}, {'from': 'maps', 'path': 'plain.png', 'dither': false},"
        "{'from': 'maps', 'path': 'deep.png', 'bits': 16}")));
    double worst[3] = {0};
    const struct picture maps[] = {load_picture("a.png"), load_picture("plain.png"),
                                   load_picture("deep.png")};
    for (int x = 0; x < 128; x++)
        for (int i = 0; i < 3; i++)
            worst[i] = fmax(worst[i], 255 * fabs(mean_of(crop(maps[i], x, 0, 1, 128), 0) -
                                                 (0.502 + 0.016 * (x + 0.5) / 128)));
    assert_between(worst[0], 0, 0.06);
    assert_between(worst[1], 0.4, 0.51);
    assert_between(worst[2], 0, 0.02);
    assert_near(deviation_of(maps[0], 1), 0, 1e-6);
}

TEST(supersampling_gives_an_edge_its_share)
{
    const char *high = sheet(0, 10.25 / SIZE, 0);
    assert_near(pixel(picture_of(maps_graph(sheet(0, 1, 0), high, ""), "maps.opacity"), 10, 5)[0],
                0, 0);
    assert_near(
        pixel(picture_of(maps_graph(sheet(0, 1, 0), high, ", 'supersample': 4"), "maps.opacity"),
              10, 5)[0],
        0.25, 0.001);
}

/* At the foot of an endless wall, half the sky is left; its mean leans away by atan(2 / pi). */
TEST(occlusion_and_bent_normals_are_those_of_the_detail)
{
    write_text("low.obj", sheet(0, 1, -0.05));
    write_text("high.obj", format("%s%s", block(-99, 99, -1, 0, 99), block(-99, 0, 0, 99, 99)));
    const char *ao = ", 'ao': {'type': 'ao', 'mesh': 'low', 'detail': 'high', 'front_distance': "
                     "0.1, 'space': 'tangent'";
    const char *outputs =
        "{'from': 'ao', 'path': 'ao.png'}, {'from': 'ao.bent_normal', 'path': 'bent.png'}";
    assert_ok(bake_preset(maps_preset("", format("%s}", ao), outputs)));
    assert_near(mean_of(load_picture("ao.png"), 0), 0.5, 0.01);
    assert_between(deviation_of(load_picture("ao.png"), 0), 0, 0.015);
    assert_near(2 * mean_of(load_picture("bent.png"), 0) - 1, 2 / hypot(2, PT_PI), 0.02);
    assert_refused(bake_preset(maps_preset("", format("%s, 'method': 'disks'}", ao), outputs)),
                   "disks cannot take");
}

RUN_TESTS(CASE(a_ball_inside_or_outside_another_has_its_height_place_and_curvature),
          CASE(a_cylinder_has_half_a_balls_curvature_with_smooth_normals_or_flat),
          CASE(hard_edges_are_lines_and_their_faces_stay_flat),
          CASE(a_slabs_thickness_follows_its_formula_whatever_is_sunk_in_it),
          CASE(positions_span_the_details_box_or_its_cube),
          CASE(ids_tell_materials_or_objects_apart_and_keep_their_colours),
          CASE(a_smooth_normal_map_has_no_bands_in_8_bits_and_a_flat_one_no_noise),
          CASE(supersampling_gives_an_edge_its_share),
          CASE(occlusion_and_bent_normals_are_those_of_the_detail))
