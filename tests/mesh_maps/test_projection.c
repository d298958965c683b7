/* Which point of the detail a texel finds. */
#include "mesh_maps/shapes.h"

#define POSITIONS "{'from': 'maps.position', 'path': 'a.png'}"

/* The z that the middle of a flat low mesh finds. */
static double found_at(const char *high, const char *members)
{
    struct pt_graph *graph =
        maps_graph(sheet(0, 1, 0), high, format(", 'position': 'world'%s", members));
    return texel_at(picture_of(graph, "maps.position"), 0.5, 0.5)[2];
}

TEST(a_sheet_that_faces_away_hides_nothing)
{
    static const char *const choices[] = {"attached", "outermost", "nearest"};
    for (size_t i = 0; i < PT_COUNT(choices); i++) {
        const char *members = format(", 'max_distance': 0.1, 'surface': '%s'", choices[i]);
        assert_near(found_at(format("%s%s", sheet(1, 0, 0.02), sheet(0, 1, 0.05)), members), 0.05,
                    1e-5);
        assert_near(found_at(format("%s%s", sheet(1, 0, -0.02), sheet(0, 1, -0.05)), members),
                    -0.05, 1e-5);
        assert_near(found_at(format("%s%s", sheet(1, 0, 0.07), sheet(0, 1, 0.05)), members), 0.05,
                    1e-5);
    }
    write_text("high.obj", format("%s%s", sheet(1, 0, 0.02), ramp(0, 1, 0.03, 0.13)));
    const struct picture map = picture_of(
        start_graph(
            "'size': 8, 'nodes': {'a': {'type': 'mesh', 'path': 'low.obj'}, 'b': {'type': 'mesh', "
            "'path': 'high.obj'},"
            "'n': {'type': 'detail_normals', 'mesh': 'a', 'detail': 'b', 'max_distance': 0.2}}"),
        "n");
    assert_near(mean_of(map, 0), 0.5 - 0.05 / hypot(1, 0.1), 1e-3);
}

TEST(what_stands_on_the_surface_is_found_and_a_neighbour_across_a_gap_is_not)
{
    const char *floor = sheet(0, 1, 0);
    const char *bolt = format("%s%s", floor, block(0.49, 0.53, 0, 0.04, 0)),
               *floater = format("%s%s", floor, sheet(0.4, 0.6, 0.04)),
               *neighbour = format("%s%s", floor, block(0.4, 0.6, 0.02, 0.04, 0)),
               *cloak = format("%s%s%s", floor, sheet(0.4, 0.6, 0.04), sheet(0.6, 0.4, 0.04));
    assert_near(found_at(bolt, ""), 0.04, 1e-5);
    assert_near(found_at(floater, ""), 0.04, 1e-5);
    assert_near(found_at(neighbour, ""), 0, 1e-5);
    assert_near(found_at(cloak, ""), 0, 1e-5);
    assert_near(found_at(neighbour, ", 'max_distance': 0.1"), 0.04, 1e-5);
    assert_near(found_at(bolt, ", 'max_distance': 0.1, 'surface': 'nearest'"), 0, 1e-5);
}

TEST(the_front_and_the_rear_each_have_their_distance)
{
    const char *both = format("%s%s", sheet(0, 1, 0.1), sheet(0, 1, -0.2));
    assert_near(found_at(both, ", 'front_distance': 0.11, 'rear_distance': 0.01"), 0.1, 1e-5);
    assert_near(found_at(both, ", 'front_distance': 0.09, 'max_distance': 0.21"), -0.2, 1e-5);
    assert_near(
        found_at(both, ", 'front_distance': 0.08, 'max_distance': 0.2, 'relative_distances': true"),
        0.1, 1e-5);
    assert_refused(
        bake_preset(maps_preset(", 'front_distance': 0.09, 'rear_distance': 0.19", "", POSITIONS)),
        "100.0% of the texels find no detail within 0.09 in front and 0.19 behind");
}

TEST(the_measured_distance_reaches_all_and_is_told)
{
    write_text("low.obj", sheet(0, 1, 0));
    write_text("high.obj", ramp(0, 1, -0.05, 0.2));
    assert_ok(
        bake_preset(maps_preset("", "", "{'from': 'maps.height', 'path': 'a.png', 'bits': 16}")));
    assert_contains(said(), "white in the height map is 0.25 ");
    assert_null(strstr(said(), "no detail"));
    assert_near(pixel(load_picture("a.png"), 31, 3)[0], 0.5 + (-0.05 + 0.25 * 31.5 / 32) / 0.5,
                1e-3);
}

TEST(misses_have_a_map_and_a_warning_with_their_share_and_objects)
{
    write_text("low.obj", format("o left\n%so right\n%s", sheet(0, 0.5, 0), sheet(0.5, 1, 0)));
    write_text("high.obj", ramp(0, 0.75, 0, 0.075));
    assert_ok(bake_preset(maps_preset("", "",
                                      "{'from': 'maps.missed', 'path': 'missed.png'}, {'from': "
                                      "'maps', 'path': 'normal.png', 'bits': 16}")));
    assert_contains(said(), "warning");
    assert_contains(said(), "25.0% of the texels find no detail");
    assert_contains(said(), "they are on \"right\".");
    assert_near(mean_of(crop(load_picture("missed.png"), 24, 0, 8, SIZE), 0), 1, 0);
    assert_near(mean_of(load_picture("missed.png"), 0), 0.25, 0);
    assert_near(texel_at(load_picture("normal.png"), 0.9, 0.5)[0], 0.5 - 0.05 / hypot(1, 0.1),
                1e-3);
}

/* Two faces at a right angle, with UVs side by side, `grown` outward. The edge is at the origin. */
static const char *corner(double grown)
{
    return format("v -1 0 %g\nv %g 0 %g\nv %g 1 %g\nv -1 1 %g\nv %g 0 -1\nv %g 1 -1\nvt 0 0\nvt .5 "
                  "0\nvt .5 1\n"
                  "vt 0 1\nvt 1 0\nvt 1 1\nf 1/1 2/2 3/3 4/4\nf 2/2 5/5 6/6 3/3\n",
                  grown, grown, grown, grown, grown, grown, grown, grown);
}

static double x_found(const char *members, int column)
{
    struct pt_graph *graph = maps_graph(
        corner(0), corner(0.05), format(", 'size': [1024, 4], 'position': 'world'%s", members));
    return pixel(picture_of(graph, "maps.position"), column, 2)[0];
}

TEST(a_hard_edge_leaves_no_gap_and_flat_faces_are_not_skewed)
{
    const double middle = -1 + 256.5 / 512;
    assert_near(x_found("", 511), 0.05, 0.002);
    assert_near(x_found("", 256), middle, 1e-4);
    assert_near(x_found(", 'directions': 'normals'", 511), 0, 0.002);
    assert_between(x_found(", 'directions': 'averaged'", 256) - middle, 0.015, 0.03);
    assert_contains(said(), "the UVs are not cut along 1 of the mesh's hard edges");
}

static bool bake_caged(const char *cage, const char *members)
{
    write_text("cage.obj", cage);
    return bake_preset(maps_preset(format(", 'cage': 'cage'%s", members),
                                   ", 'cage': {'type': 'mesh', 'path': 'cage.obj'}",
                                   "{'from': 'maps.position', 'path': 'a.png', 'bits': 16}"));
}

TEST(rays_come_from_the_cage)
{
    write_text("low.obj", sheet(0, 1, 0));
    write_text("high.obj", format("%s%s", sheet(0, 2, 0.1), sheet(0, 2, 0.3)));
    assert_ok(bake_caged(sheet(0.4, 1.4, 0.2), ""));
    const float *place = pixel(load_picture("a.png"), 15, 15);
    assert_near(2 * place[0], 15.5 / SIZE + 0.2, 1e-3);
    assert_near(place[2], 0, 1e-3);
}

TEST(a_cage_that_does_not_fit_is_refused)
{
    write_text("low.obj", tube(1, 12));
    write_text("high.obj", tube(1.05, 40));
    assert_ok(bake_caged(tube(1.2, 12), ""));
    assert_refused(bake_caged(tube(1.2, 13), ""), "has 26 triangles, but the mesh has 24");
    assert_refused(bake_caged(format("%s%s", block(-2, 2, -2, 2, 1), block(-3, 3, -3, 3, 2)), ""),
                   "not joined and ordered");
    assert_refused(bake_caged(tube(0.9, 12), ""), "100% of the cage \"cage\" is not outside");
    assert_refused(bake_caged(tube(1.2, 12), ", 'front_distance': 1"),
                   "leave out \"front_distance\"");
}

static void write_parts(const char *low_lid, const char *high_lid)
{
    write_text("low.obj",
               format("o box_low\n%so %s\n%s", sheet(0, 0.5, 0), low_lid, sheet(0.5, 1, 0.05)));
    write_text("high.obj", format("o Box_High.001\n%so %s\n%s", sheet(0, 1, 0.01), high_lid,
                                  sheet(0, 1, 0.06)));
}

TEST(objects_are_matched_by_name)
{
    static const char *const names[][2] = {
        {"lid_low", "lid_high"}, {"lidLo", "lid-hi_hinge"}, {"lid.LP", "lid_hp"}};
    for (size_t i = 0; i < PT_COUNT(names); i++) {
        write_parts(names[i][0], names[i][1]);
        assert_ok(bake_preset(maps_preset(", 'max_distance': 0.1", "", POSITIONS)));
        assert_near(texel_at(load_picture("a.png"), 0.25, 0.5)[2], 0, 0);
        assert_near(texel_at(load_picture("a.png"), 0.75, 0.5)[2], 1, 0);
    }
    assert_ok(bake_preset(maps_preset(", 'max_distance': 0.1, 'match': 'none'", "", POSITIONS)));
    assert_near(texel_at(load_picture("a.png"), 0.25, 0.5)[2], 1, 0);
}

TEST(names_without_a_partner_are_told)
{
    const char *told =
        "the detail has no partner for \"lid_low\", and the mesh has no partner for \"cap_high\"";
    write_parts("lid_low", "cap_high");
    assert_refused(bake_preset(maps_preset(", 'match': 'names'", "", POSITIONS)), told);
    assert_ok(bake_preset(maps_preset("", "", POSITIONS)));
    assert_contains(said(), told);
}

TEST(collision_meshes_have_no_part_in_it)
{
    write_text("low.obj",
               format("o UCX_box\n%so box\n%s", block(0, 1, -1, 0.02, 0), sheet(0, 1, 0)));
    write_text("high.obj",
               format("o UCX_box\n%so box\n%s", sheet(0, 1, 0.02), ramp(0, 1, 0, 0.01)));
    assert_ok(bake_preset(maps_preset("", "", POSITIONS)));
    assert_null(strstr(said(), "unwrapped"));
    assert_near(pixel(load_picture("a.png"), 7, 7)[2], 7.5 / SIZE, 0.004);
}

RUN_TESTS(CASE(a_sheet_that_faces_away_hides_nothing),
          CASE(what_stands_on_the_surface_is_found_and_a_neighbour_across_a_gap_is_not),
          CASE(the_front_and_the_rear_each_have_their_distance),
          CASE(the_measured_distance_reaches_all_and_is_told),
          CASE(misses_have_a_map_and_a_warning_with_their_share_and_objects),
          CASE(a_hard_edge_leaves_no_gap_and_flat_faces_are_not_skewed),
          CASE(rays_come_from_the_cage), CASE(a_cage_that_does_not_fit_is_refused),
          CASE(objects_are_matched_by_name), CASE(names_without_a_partner_are_told),
          CASE(collision_meshes_have_no_part_in_it))
