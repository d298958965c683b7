#include "geometry/sealed.h"
#include "render/context.h"
#include "render/scene.h"
#include "render/state.h"

TEST(a_mesh_alone_is_framed_and_well_lit_wherever_it_lies)
{
    const char *near = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n",
               *faces = "f 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";
    const char *far = "v 5e7 0 0\nv 50000001 0 0\nv 5e7 1 0\nv 5e7 0 1\n";
    struct picture seen = picture_of(
        start_scene(48, scene_mesh("m", format("%s%s", near, faces)), "'mesh': 'm'"), "r");
    struct picture inner = crop(seen, 1, 1, 46, 46);
    assert_near(covered_area(inner), covered_area(seen), 1e-3);
    assert_between(mean_of(seen, 3), 0.15, 0.5);
    assert_between(mean_of(premultiplied(seen), 1) / mean_of(seen, 3), 0.2, 0.9);
    struct picture moved = picture_of(
        start_scene(48, scene_mesh("m", format("%s%s", far, faces)), "'mesh': 'm'"), "r");
    assert_near(rms_difference(premultiplied(seen), premultiplied(moved)), 0, 0.01);
}

TEST(a_ball_has_its_outline_normals_and_depth)
{
    struct pt_graph *graph = start_scene(64, scene_ball("m"), "'mesh': 'm', " HEAD_ON);
    struct picture normal = picture_of(graph, "r.normal"), depth = picture_of(graph, "r.depth");
    assert_near(covered_area(picture_of(graph, "r")), PT_PI * 16 * 16, 6);
    const double x = 8.5 / 16, y = 5.5 / 16, z = sqrt(1 - x * x - y * y);
    assert_color(pixel(normal, 40, 26), 0.5 + x / 2, 0.5 + y / 2, 0.5 + z / 2, 0.01);
    assert_near(*pixel(depth, 40, 26), (1 - z) / 2, 0.005);
    assert_near(*pixel(depth, 0, 0), 1, 0);
}

TEST(perspective_and_a_placed_camera_agree_with_geometry)
{
    struct pt_graph *graph =
        start_scene(64, scene_wall("m", 0, 0, 1, 2, -1),
                    "'mesh': 'm', 'depth_range': [0, 10], 'camera': {'position': [0, 0, 3], "
                    "'target': 0, 'field_of_view': 90}");
    struct picture color = picture_of(graph, "r");
    assert_near(covered_area(color), 8 * 16, 0.01);
    assert_near(covered_area(crop(color, 32, 16, 8, 16)), 8 * 16, 0.01);
    assert_near(*pixel(picture_of(graph, "r.depth"), 36, 20), 0.4, 1e-5);
}

TEST(edges_are_resolved_in_linear_light_beyond_one)
{
    /* Both edges run down the middle of a column of texels. */
    const char *nodes = format(
        "%s, %s",
        scene_mesh(
            "a",
            "v -3 -3 0 1 0 0\nv 0.125 -3 0 1 0 0\nv 0.125 3 0 1 0 0\nv -3 3 0 1 0 0\nf 1 2 3 4\n"),
        scene_mesh("b", "v -3 -3 -4 0 1 0\nv 1.125 -3 -4 0 1 0\nv 1.125 3 -4 0 1 0\nv -3 3 -4 0 1 "
                        "0\nf 1 2 3 4\n"));
    struct picture color = picture_of(
        start_scene(16, nodes, "'mesh': ['a', 'b'], 'exposure': 8, " HEAD_ON ", " EVEN_LIGHT), "r");
    assert_color(pixel(color, 7, 5), 8, 0, 0, 0.03);
    assert_color(pixel(color, 8, 5), 4, 4, 0, 0.03);
    assert_color(pixel(color, 12, 5), 0, 8, 0, 0.03);
    assert_near(*(pixel(color, 12, 5) + 3), 0.5, 0);
}

TEST(the_sun_follows_lambert_and_casts_shadows)
{
    const char *nodes =
        format("%s, %s", scene_wall("a", -2, -2, 2, 2, 0), scene_wall("b", 0.5, -0.5, 1.5, 0.5, 1));
    struct picture color = picture_of(
        start_scene(128, nodes,
                    "'mesh': ['a', 'b'], 'color': '#ffffff', 'roughness': 1, 'sky_color': "
                    "'#000000', 'ground_color': '#000000', "
                    "'sun': {'direction': [2, 0, 1], 'color': '#ffffff', 'intensity': "
                    "1, 'resolution': 256}, " HEAD_ON),
        "r");
    assert_near(*pixel(color, 64, 16), 1 / sqrt(5), 0.02);
    assert_near(*pixel(color, 96, 64), 1 / sqrt(5), 0.02);
    assert_near(*pixel(color, 32, 64), 0, 0);
}

TEST(backs_are_lit_as_fronts_unless_they_are_left_out)
{
    const char *wall = scene_wall("m", 1, -1, -1, 1, 0);
    assert_color(pixel(picture_of(start_scene(8, wall, "'mesh': 'm', " HEAD_ON), "r.normal"), 4, 4),
                 0.5, 0.5, 1, 1e-3);
    assert_near(covered_area(picture_of(
                    start_scene(8, wall, "'mesh': 'm', 'double_sided': false, " HEAD_ON), "r")),
                0, 0);
}

static bool is_sealed(const char *faces)
{
    const char *corners =
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 5 0 0\nv 5.5 0 0\nv 5 0.5 0\nv 5 0 0.5\n";
    const char *node =
        scene_mesh("m", format("%sf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n%s", corners, faces));
    bool sealed = false;
    assert_ok(
        pt_mesh_is_sealed(mesh_at(start_graph(format("'nodes': {%s}", node)), "m"), &sealed, err));
    return sealed;
}

TEST(one_open_or_inverted_piece_keeps_the_backs_drawn)
{
    assert_true(is_sealed("f 5 7 6\nf 5 6 8\nf 5 8 7\nf 6 7 8\n"));
    assert_false(is_sealed("f 5 7 6\nf 5 6 8\nf 6 7 8\n"));
    assert_false(is_sealed("f 5 6 7\nf 5 8 6\nf 5 7 8\nf 6 8 7\n"));
}

TEST(an_orbit_makes_whole_turns_in_a_loop)
{
    struct pt_graph *graph = start_graph(format(
        "'size': 32, 'frames': 8, 'loop': true, 'nodes': {%s, 'r': {'type': 'render', 'mesh': 'm', "
        "'sun': {'resolution': 64}, 'camera': {'orbit': 3, 'field_of_view': 0, 'span': 4, "
        "'elevation': 0}}}",
        scene_wall("m", -1, -1, 1, 1, 0)));
    struct picture first = picture_of(graph, "r");
    step_graph(graph, 1);
    assert_near(covered_area(picture_of(graph, "r")), 16 * 16 * sqrt(0.5), 4);
    assert_color(pixel(picture_of(graph, "r.normal"), 16, 16), 0.5, 0.5, 1, 1e-3);
    step_graph(graph, 7);
    assert_near(largest_difference(picture_of(graph, "r"), first), 0, 0);
}

TEST(a_cube_shows_each_direction_where_a_lighting_cube_has_it)
{
    /* From within a ball, the normal that is seen points back along the ray. */
    const char *nodes = format("%s, 'l': {'type': 'light_cube', 'resolution': 16, 'lights': ["
                               "{'direction': [-1, 0, 0], 'color': '#ff0000'}, {'direction': [0, "
                               "-1, 0], 'color': '#00ff00'}, "
                               "{'direction': [0, 0, -1], 'color': '#0000ff'}]}, "
                               "'sky': {'type': 'render', 'cube': true, 'backdrop': 'l'}",
                               scene_ball("m"));
    struct pt_graph *graph =
        start_scene(16, nodes,
                    "'mesh': 'm', 'cube': true, 'depth_range': [0, 2], 'diffuse': 'l', "
                    "'color': '#ffffff', 'roughness': 1");
    struct picture normal = picture_of(graph, "r.normal"), light = picture_of(graph, "l");
    struct picture depth = picture_of(graph, "r.depth");
    assert_true(value_of(graph, "r").image.cube);
    assert_int_equal(normal.width, 96);
    for (int i = 0; i < 96 * 16 * 4; i++)
        if (i % 4 < 3)
            assert_near(fmax(2 * normal.values[i] - 1, 0), light.values[i], 0.04);
    assert_near(mean_of(depth, 0), 0.5, 0.005);
    assert_near(deviation_of(depth, 0), 0, 0.005);
    assert_near(largest_difference(picture_of(graph, "sky"), light), 0, 0.02);
    /* Toward +X the surface faces -X, and so the red light. */
    assert_near(*pixel(picture_of(graph, "r"), 8, 8), 1, 0.03);
}

static const float *middle_of_cell(struct picture sheet, int column, int row)
{
    return pixel(sheet, 15 * column + 7, 15 * row + 7);
}

TEST(impostor_cells_look_from_their_own_directions)
{
    const char *ball = scene_ball("m"), *layouts[] = {"hemisphere", "sphere", "ring"};
    struct picture sheets[3];
    for (int i = 0; i < 3; i++) {
        char *text = format("'mesh': 'm', 'sun': false, 'impostor': {'grid': 3, 'layout': '%s'}",
                            layouts[i]);
        sheets[i] = picture_of(start_scene(45, ball, text), "r.normal");
        assert_near(covered_area(sheets[i]), 9 * PT_PI * 6.5 * 6.5, 15);
    }
    assert_color(middle_of_cell(sheets[0], 1, 1), 0.5, 1, 0.5, 0.02);
    assert_color(middle_of_cell(sheets[0], 2, 0), 1, 0.5, 0.5, 0.02);
    assert_color(middle_of_cell(sheets[0], 2, 2), 0.5, 0.5, 1, 0.02);
    assert_color(middle_of_cell(sheets[1], 2, 1), 1, 0.5, 0.5, 0.02);
    assert_color(middle_of_cell(sheets[1], 0, 0), 0.5, 0, 0.5, 0.02);
    const double level = cos(PT_PI / 12) / 2, third = 2 * PT_PI / 3;
    assert_color(middle_of_cell(sheets[2], 0, 1), 0.5 + level * sin(third),
                 0.5 + sin(PT_PI / 12) / 2, 0.5 + level * cos(third), 0.02);
}

TEST(a_ball_hides_its_form_factor_of_a_walls_sky)
{
    /* A ball of radius r whose centre is h in front of a point and d away hides r^2 h / d^3. */
    const char *nodes = format("%s, %s", scene_ball("a"), scene_wall("b", -2, -2, 2, 2, -1.2));
    struct pt_graph *graph =
        start_scene(32, nodes,
                    "'mesh': ['a', 'b'], 'color': '#ffffff', 'occlusion': {'samples': 300, "
                    "'resolution': 128}, " HEAD_ON ", " EVEN_LIGHT);
    struct picture open = picture_of(graph, "r.occlusion"), color = picture_of(graph, "r");
    for (int x = 25; x < 31; x++) {
        double distance = hypot(1.2, (x - 15.5) / 8);
        assert_near(*pixel(open, x, 16), 1 - 1.2 / pow(distance, 3), 0.03);
        assert_near(*pixel(color, x, 16), *pixel(open, x, 16), 0.01);
    }
    assert_near(*pixel(open, 16, 16), 1, 0.01);
}

TEST(fog_obeys_beer_and_lambert_up_to_what_is_solid)
{
    const char *nodes = format("%s, 'd': {'type': 'density', 'resolution': 4, 'source': 'float "
                               "density(vec3 p) { return 1.0; }'}",
                               scene_wall("m", 0, -2, 2, 2, 0.5));
    struct picture color = picture_of(
        start_scene(
            16, nodes,
            "'mesh': 'm', 'color': '#000000', 'fog': {'input': 'd', 'density': 0.7}, " HEAD_ON
            ", " EVEN_LIGHT),
        "r");
    assert_near(*(pixel(color, 6, 8) + 3), 1 - exp(-0.7 * 2), 1e-3);
    assert_near(*pixel(color, 10, 8), 1 - exp(-0.7 * 0.5), 5e-3);
    assert_near(*(pixel(color, 1, 8) + 3), 0, 0);
    /* So many steps in rows so long take several passes. */
    color = picture_of(
        start_scene(
            16, nodes,
            "'size': [4096, 48], 'fog': {'input': 'd', 'density': 0.7, 'steps': 1024}, " HEAD_ON
            ", " EVEN_LIGHT),
        "r");
    assert_near(covered_area(color), 24 * 24 * (1 - exp(-0.7 * 2)), 1);
}

TEST(light_is_never_infinite)
{
    struct picture color =
        picture_of(start_scene(4, scene_wall("m", -2, -2, 2, 2, 0),
                               "'mesh': 'm', 'exposure': 1e6, " HEAD_ON ", " EVEN_LIGHT),
                   "r");
    assert_near(*pixel(color, 2, 2), 65504, 0);
}

TEST(a_volume_and_particles_are_drawn_as_solids)
{
    struct picture color =
        picture_of(start_scene(64,
                               "'d': {'type': 'density', 'resolution': 24, 'source': 'float "
                               "density(vec3 p) { return 0.75 - length(p); }'}, "
                               "'p': {'type': 'particles', 'gravity': 0, 'emitters': {'count': 1, "
                               "'radius': 0.5, 'position': [1.5, 0, 0]}}",
                               "'volume': 'd', 'particles': 'p', " HEAD_ON ", " EVEN_LIGHT),
                   "r");
    assert_near(covered_area(crop(color, 0, 0, 46, 64)), PT_PI * 12 * 12, 8);
    assert_near(covered_area(crop(color, 46, 0, 18, 64)), PT_PI * 8 * 8, 12);
}

TEST(instances_face_their_velocity_and_coarsen_with_size)
{
    /* Fins that point along +Z: the fine one red, the coarse one green. */
    const char *nodes =
        format("%s, %s, 'p': {'type': 'particles', 'gravity': 0, 'emitters': ["
               "{'count': 1, 'radius': 1, 'position': [0, 0.5, 0], 'velocity': [1e-3, 0, 0]}, "
               "{'count': 1, 'radius': 0.5, 'position': [0, -1, 0], 'velocity': [-1e-3, 0, 0]}]}",
               scene_mesh("fine", "v 0 0 0 1 0 0\nv 0 0 1 1 0 0\nv 0 1 0 1 0 0\nf 1 2 3\n"),
               scene_mesh("coarse", "v 0 0 0 0 1 0\nv 0 0 1 0 1 0\nv 0 1 0 0 1 0\nf 1 2 3\n"));
    struct picture albedo = premultiplied(
        picture_of(start_scene(64, nodes,
                               "'instances': {'particles': 'p', 'meshes': ['fine', 'coarse'], "
                               "'detail_size': 24}, " HEAD_ON ", " EVEN_LIGHT),
                   "r.albedo"));
    assert_near(covered_area(albedo), 128 + 32, 2);
    assert_near(mean_of(crop(albedo, 32, 8, 16, 16), 0), 0.5, 0.01);
    assert_near(mean_of(crop(albedo, 24, 40, 8, 8), 1), 0.5, 0.02);
}

/* Half-transparent red on the plane z = 0. */
static bool paint_veil(struct pt_node *node, const struct pt_render_context *context,
                       struct pt_error *error)
{
    static const struct pt_code code = {.text = "out vec4 color;\n"
                                                "void main() { color = vec4(0.5, 0, 0, 0.5); "
                                                "gl_FragDepth = 0.5 * u_view_to_clip[3].z + 0.5; }",
                                        .file = "veil"};
    return pt_render_pass(
        context, node, &(struct pt_pass){"render/view.glsl", .code = &code, .blend = PT_BLEND_OVER},
        error);
}

TEST(an_overlay_is_blended_and_hidden_sample_by_sample)
{
    const char *nodes =
        format("%s, %s", scene_wall("a", -2, -2, 0.125, 2, 1), scene_wall("b", -2, -2, 1, 2, -1));
    struct pt_graph *graph = start_scene(
        16, nodes,
        "'mesh': ['a', 'b'], 'color': '#0000ff', 'profile': true, " HEAD_ON ", " EVEN_LIGHT);
    struct pt_node *node = &graph->nodes[2];
    struct pt_input veil = {.reference = "veil",
                            .value.overlay =
                                &(struct pt_overlay){{node, paint_veil}, pt_box_empty()}};
    ((struct pt_render *)node->state)->overlays = (struct pt_list){&veil, 1};
    struct picture color = picture_of(graph, "r");
    assert_color(pixel(color, 4, 8), 0, 0, 1, 0.005);
    assert_color(pixel(color, 8, 8), 0.25, 0, 0.75, 0.005);
    assert_color(pixel(color, 10, 8), 0.5, 0, 0.5, 0.005);
    assert_color(pixel(color, 14, 8), 1, 0, 0, 0.005);
    assert_near(*(pixel(color, 14, 8) + 3), 0.5, 0.005);
    assert_contains(said(), "stage overlay veil: ");
}

static bool try_render(const char *members)
{
    return bake_preset(
        format("{'size': 20, 'nodes': {%s, 'n': {'type': 'noise'}, 'r': {'type': 'render'%s}}, "
               "'outputs': [{'from': 'r', 'path': 'a.png'}]}",
               scene_wall("m", 0, 0, 1, 1, 0), members));
}

TEST(contradictions_are_refused)
{
    assert_refused(try_render(", 'mesh': 'm', 'camera': {'field_of_view': 1e-30}"), "too narrow");
    assert_refused(try_render(""), "nothing to draw");
    assert_refused(try_render(", 'mesh': 'm', 'impostor': true"), "such as 24");
    assert_refused(try_render(", 'mesh': 'm', 'impostor': true, 'cube': true"), "leave out one");
    assert_refused(try_render(", 'mesh': 'm', 'impostor': true, 'camera': {'position': 3}"),
                   "from all around");
    assert_refused(try_render(", 'mesh': 'm', 'cube': true, 'size': 4096"), "at most 2730");
    assert_refused(try_render(", 'mesh': 'm', 'size': 5000"), "too large");
    assert_refused(try_render(", 'mesh': 'm', 'sun': {'direction': 0}"), "direction is zero");
    assert_refused(try_render(", 'mesh': 'm', 'depth_range': 1"), "two different");
    assert_refused(try_render(", 'mesh': 'm', 'specular': 'n'"), "needs a \"diffuse\"");
    assert_refused(try_render(", 'mesh': 'm', 'diffuse': 'n'"), "six square faces");
    assert_refused(try_render(", 'mesh': 'm', 'occlusion': {'resolution': 8192}"), "the limit is");
}

TEST(the_presets_bake)
{
    assert_ok(bake_named("impostor", "size=128", NULL));
    struct picture sheet = load_picture("impostor.png");
    for (int i = 0; i < 64; i++)
        assert_between(mean_of(crop(sheet, i % 8 * 16, i / 8 * 16, 16, 16), 3), 0.05, 0.7);
    assert_true(file_exists("impostor_normal.png") && file_exists("impostor_depth.png"));

    /* The foot of a wall is half as bright as the open floor, by its baked occlusion alone. */
    scene_mesh(
        "corner",
        "v -1 0 -1\nv -1 0 1\nv 1 0 1\nv 1 0 -1\nv -1 2 -1\nv 1 2 -1\nf 1 2 3 4\nf 1 4 6 5\n");
    assert_ok(bake_named(
        "turntable", "size=64", "frames=8", "ao.size=32", "model.path=corner.obj", "view.sun=false",
        "view.camera={\"elevation\": 90, \"field_of_view\": 0, \"span\": 2, \"orbit\": 1}", NULL));
    struct picture turns = load_picture("turntable_sheet.png");
    assert_between(srgb_decoded(*pixel(turns, 32, 2)) / srgb_decoded(*pixel(turns, 32, 61)), 0.5,
                   0.68);
    assert_true(file_exists("turntable.apng"));
}

RUN_TESTS(CASE(a_mesh_alone_is_framed_and_well_lit_wherever_it_lies),
          CASE(a_ball_has_its_outline_normals_and_depth),
          CASE(perspective_and_a_placed_camera_agree_with_geometry),
          CASE(edges_are_resolved_in_linear_light_beyond_one),
          CASE(the_sun_follows_lambert_and_casts_shadows),
          CASE(backs_are_lit_as_fronts_unless_they_are_left_out),
          CASE(one_open_or_inverted_piece_keeps_the_backs_drawn),
          CASE(an_orbit_makes_whole_turns_in_a_loop),
          CASE(a_cube_shows_each_direction_where_a_lighting_cube_has_it),
          CASE(impostor_cells_look_from_their_own_directions),
          CASE(a_ball_hides_its_form_factor_of_a_walls_sky),
          CASE(fog_obeys_beer_and_lambert_up_to_what_is_solid), CASE(light_is_never_infinite),
          CASE(a_volume_and_particles_are_drawn_as_solids),
          CASE(instances_face_their_velocity_and_coarsen_with_size),
          CASE(an_overlay_is_blended_and_hidden_sample_by_sample), CASE(contradictions_are_refused),
          CASE(the_presets_bake))
