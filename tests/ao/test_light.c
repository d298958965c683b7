/* Scenes whose occlusion has a closed form, and the node's options and ports. */
#include "ao/scenes.h"
#include "scene/edit.h"

static const char *const methods[] = {", 'method': 'rays'", ", 'method': 'rays', 'denoise': false",
                                      ", 'method': 'shadow_maps', 'samples': 256"};

static char *ceiling(double height)
{
    return quad(V(-5, height, -5), V(11, 0, 0), V(0, 0, 11), WHOLE);
}

/* Against a wall of this height at x = 0. */
static double error_beside_wall(struct picture map, double height)
{
    struct picture truth = new_picture(map.width, map.height, 4);
    for (int y = 0; y < map.height; y++)
        for (int x = 0; x < map.width; x++)
            for (int c = 0; c < 4; c++)
                pixel(truth, x, y)[c] =
                    c < 3 ? (float)beside_wall((x + 0.5) / map.width, height) : 1;
    return rms_difference(map, truth) * sqrt(4 / 3.0);
}

TEST(an_open_floor_is_white)
{
    for (size_t i = 0; i < PT_COUNT(methods); i++)
        assert_near(mean_of(bake_ao(floor_quad(), NULL, 9, methods[i]), 0), 1, 1e-6);
}

TEST(every_method_finds_the_shade_of_a_wall)
{
    for (size_t i = 0; i < PT_COUNT(methods); i++) {
        struct picture map = bake_ao(floor_quad(), wall(0, 0.4), 48, methods[i]);
        assert_between(error_beside_wall(map, 0.4), 0, 0.012);
    }
}

TEST(more_samples_leave_less_error)
{
    double few = error_beside_wall(bake_ao(floor_quad(), wall(0, 0.4), 64, ", 'samples': 32"), 0.4);
    double many =
        error_beside_wall(bake_ao(floor_quad(), wall(0, 0.4), 64, ", 'samples': 2048"), 0.4);
    assert_between(many, 0, PT_MIN(0.003, few / 2));
}

/* Under a ceiling at a share c of the reach, the rays with a cosine below c are open. */
TEST(max_distance_and_falloff_follow_their_integrals)
{
    struct picture cut = bake_ao(floor_quad(), ceiling(0.6), 24, ", 'max_distance': 1");
    assert_near(mean_of(cut, 0), 0.6 * 0.6, 0.003);
    struct picture faded =
        bake_ao(floor_quad(), ceiling(0.6), 24, ", 'max_distance': 1, 'falloff': 1");
    assert_near(mean_of(faded, 0), 1 - 0.4 * 0.4, 0.003);
    assert_near(mean_of(bake_ao(floor_quad(), ceiling(0.6), 8, ", 'max_distance': 0.59"), 0), 1,
                1e-6);
}

TEST(a_wall_sees_half_the_sky_and_the_ground_hides_the_rest)
{
    const char *upright = quad(V(0, 0, 0), V(1, 0, 0), V(0, 1, 0), WHOLE);
    for (size_t i = 0; i < PT_COUNT(methods); i += 2) {
        assert_near(
            mean_of(bake_ao(upright, NULL, 16, format("%s, 'sky_only': true", methods[i])), 0), 0.5,
            0.01);
        assert_near(
            mean_of(bake_ao(upright, NULL, 16, format("%s, 'ground': true", methods[i])), 0), 0.5,
            0.01);
    }
    const char *members = ", 'ground_height': 2.5, 'max_distance': 1";
    assert_near(mean_of(bake_ao(ceiling(3), NULL, 24, members), 0), 0.5 * 0.5, 0.004);
    members = ", 'ground_height': 2.5, 'max_distance': 1, 'falloff': 1";
    assert_near(mean_of(bake_ao(ceiling(3), NULL, 24, members), 0), 1 - 0.5 * 0.5, 0.004);
}

static void assert_direction(struct picture map, struct pt_vec3 wanted)
{
    wanted = pt_normalize(wanted);
    assert_near(mean_of(map, 0) * 2 - 1, wanted.x, 0.02);
    assert_near(mean_of(map, 1) * 2 - 1, wanted.y, 0.02);
    assert_near(mean_of(map, 2) * 2 - 1, wanted.z, 0.02);
}

/* The cosine-weighted mean of half a hemisphere leans by 2 / pi. */
TEST(bent_normals_lean_away_from_a_wall)
{
    const char *tall = quad(V(-100, -1, 1.01), V(200, 0, 0), V(0, 100, 0), WHOLE);
    for (size_t i = 0; i < PT_COUNT(methods); i += 2)
        assert_direction(picture_of(start_ao(floor_quad(), tall, 16, methods[i]), "ao.bent_normal"),
                         V(0, 1, -2 / PT_PI));
    struct pt_graph *graph = start_ao(floor_quad(), tall, 16, ", 'space': 'tangent'");
    assert_direction(picture_of(graph, "ao.bent_normal"), V(0, 2 / PT_PI, 1));
    graph = start_ao(floor_quad(), tall, 16, ", 'space': 'tangent', 'green': 'down'");
    assert_direction(picture_of(graph, "ao.bent_normal"), V(0, -2 / PT_PI, 1));
}

/* A plate just above the floor ends a quarter of the way into the fifth column. */
TEST(supersampling_gives_the_mean_over_a_texel)
{
    const char *plate = quad(V(-1, 0.0005, -1), V(1 + 4.25 / 8, 0, 0), V(0, 0, 3), WHOLE);
    assert_near(*pixel(bake_ao(floor_quad(), plate, 8, ""), 4, 4), 1, 0.02);
    assert_near(*pixel(bake_ao(floor_quad(), plate, 8, ", 'supersample': 4"), 4, 4), 0.75, 0.03);
}

/* Nothing stands between the texels on the two sides of the plate's edge. */
TEST(the_denoiser_keeps_the_step_at_the_edge_of_a_rug)
{
    struct picture map =
        bake_ao(floor_quad(), quad(V(-1, 0.0001, -1), V(1.5, 0, 0), V(0, 0, 3), WHOLE), 64, "");
    for (int x = 24; x < 40; x++)
        assert_near(mean_of(crop(map, x, 0, 1, 64), 0), x >= 32, 0.03);
}

TEST(the_mesh_carries_the_map_and_vertex_colours)
{
    struct pt_graph *graph =
        start_ao(floor_quad(), wall(0, 0.4), 64, ", 'vertex_colors': true, 'samples': 1024");
    const struct pt_mesh *mesh = mesh_at(graph, "ao.mesh");
    assert_ptr_equal(
        pt_scene_baked_map(value_of(graph, "ao.mesh").scene, PT_MAP_OCCLUSION, 0)->texture,
        value_of(graph, "ao").image.texture);
    for (uint32_t v = 0; v < mesh->vertex_count; v++)
        assert_near(mesh->colors[v].y, beside_wall(mesh->positions[v].x, 0.4), 0.025);
    assert_null(mesh_at(start_ao(floor_quad(), NULL, 8, ""), "ao.mesh")->colors);
}

/* The floor is moved by hand, as an animated node would move it. */
TEST(a_changing_mesh_is_baked_again)
{
    struct pt_graph *graph = start_ao(floor_quad(), ceiling(0.8), 16, ", 'max_distance': 1");
    struct pt_node *source = graph->nodes;
    assert_string_equal(source->name, "model");
    source->animated = true;
    const struct pt_mesh *mesh = &value_of(graph, "model").scene->meshes->primitives->mesh;
    for (int frame = 0; frame < 3; frame++) {
        for (uint32_t v = 0; v < mesh->vertex_count; v++)
            mesh->positions[v].y = 0.2F * (float)frame;
        step_graph(graph, 1);
        assert_near(mean_of(picture_of(graph, "ao"), 0), pow(0.8 - 0.2 * frame, 2), 0.006);
    }
}

static const char *chosen_for(const char *occluder, const char *members)
{
    bake_ao(floor_quad(), occluder, 256, format(", 'samples': 4%s", members));
    return said();
}

TEST(auto_takes_shadow_maps_only_where_they_are_right_and_quicker)
{
    assert_contains(chosen_for(NULL, ", 'denoise': false"), "by shadow_maps");
    assert_contains(chosen_for(NULL, ""), "by rays");
    assert_contains(chosen_for(NULL, ", 'denoise': false, 'max_distance': 1"), "by rays");
    assert_contains(chosen_for(box(V(-1, -1, -1), V(2, 2, 2), true), ", 'denoise': false"),
                    "by rays");
}

/* Copies of one slanted triangle, whose box the rays start in. */
static const char *crowd(int copies)
{
    char *text = allocate(copies + 8, 8);
    char *end = stpcpy(text, "v -9 9 -9\nv 9 -1 -9\nv 9 9 9\n");
    for (int i = 0; i < copies; i++)
        end = stpcpy(end, "f 1 2 3\n");
    return text;
}

static bool bake_crowd(int copies, const char *path)
{
    write_text("mesh.obj", floor_quad());
    write_text("crowd.obj", crowd(copies));
    return bake_preset(format(
        "{'size': 2, 'nodes': {'model': {'type': 'mesh', 'path': 'mesh.obj'}, "
        "'crowd': {'type': 'mesh', 'path': 'crowd.obj'}, 'ao': {'type': 'ao', 'mesh': 'model', "
        "'occluders': 'crowd', 'denoise': false, 'samples': 64}}, "
        "'outputs': [{'from': 'ao', 'path': '%s'}]}",
        path));
}

/* llvmpipe stops a shader's loops after 65,535 turns; other devices go on. */
TEST(long_walks_are_finished_or_refused)
{
    assert_ok(bake_crowd(1, "one.png") && bake_crowd(10000, "many.png"));
    assert_true(same_bytes("one.png", "many.png"));
    if (bake_crowd(70000, "more.png"))
        assert_true(same_bytes("one.png", "more.png"));
    else
        assert_contains(err->message, "duplicate faces");
}

static bool check_members(const char *members)
{
    write_text("mesh.obj", floor_quad());
    return check_preset(
        format("{'nodes': {'model': {'type': 'mesh', 'path': 'mesh.obj'}, 'ao': {'type': "
               "'ao', 'mesh': 'model', %s}}, 'outputs': [{'from': 'ao', 'path': 'a.png'}]}",
               members));
}

TEST(options_that_conflict_are_refused)
{
    assert_refused(check_members("'method': 'shadow_maps', 'max_distance': 1"), "cannot honour");
    assert_refused(check_members("'falloff': 1"), "max_distance");
    assert_refused(check_members("'size': 8192, 'supersample': 3"), "lower \"supersample\"");
    assert_ok(check_members("'method': 'shadow_maps', 'samples': 4096"));
}

TEST(the_presets_bake_the_same_bytes_on_any_number_of_threads)
{
    assert_ok(bake_named("ao_interior", "size=96", "ao.samples=16", NULL));
    assert_between(mean_of(load_picture("ao_interior.png"), 0), 0.5, 0.9);
    assert_true(file_exists("ao_interior.obj") && file_exists("ao_interior.glb"));
    for (int threads = 1; threads <= 3; threads += 2)
        assert_int_equal(shell("$PROCTEX bake ao --set size=150 --set ao.samples=16 -j %d -o on%d",
                               threads, threads)
                             .status,
                         0);
    assert_true(same_bytes("on1/ao.png", "on3/ao.png") && same_bytes("on1/ao.glb", "on3/ao.glb"));
    assert_between(deviation_of(load_picture("on1/ao.png"), 0), 0.15, 0.45);
    assert_contains(read_file("on1/ao.mtl").data, "ao.png");
}

RUN_TESTS(CASE(an_open_floor_is_white), CASE(every_method_finds_the_shade_of_a_wall),
          CASE(more_samples_leave_less_error),
          CASE(max_distance_and_falloff_follow_their_integrals),
          CASE(a_wall_sees_half_the_sky_and_the_ground_hides_the_rest),
          CASE(bent_normals_lean_away_from_a_wall), CASE(supersampling_gives_the_mean_over_a_texel),
          CASE(the_denoiser_keeps_the_step_at_the_edge_of_a_rug),
          CASE(the_mesh_carries_the_map_and_vertex_colours), CASE(a_changing_mesh_is_baked_again),
          CASE(auto_takes_shadow_maps_only_where_they_are_right_and_quicker),
          CASE(long_walks_are_finished_or_refused), CASE(options_that_conflict_are_refused),
          CASE(the_presets_bake_the_same_bytes_on_any_number_of_threads))
