/* The pictures of gas whose shape is known. */
#include "pyro/fixtures.h"

#define FRONT "'camera': {'target': [0, 1, 0], 'span': 2, 'field_of_view': 0, 'elevation': 0}"
#define STILL                                                                                 \
    "'resolution': 32, " CALM ", 'emitters': {'position': [0, 1, 0], 'fuel': 0, 'smoke': 1, " \
    "'patchiness': 0, 'duration': 0.01, "

static struct pt_graph *still(const char *others, const char *shape, const char *members)
{
    struct pt_graph *graph =
        start_pyro("'size': 32, 'steps': 1", others, format(STILL "%s}, %s", shape, members));
    step_graph(graph, 1);
    return graph;
}

/* It is a quarter of the grid's height thick. */
TEST(a_slab_lets_light_through_by_beers_law)
{
    for (int depth = 1; depth < 4; depth += 2) {
        struct pt_graph *graph =
            still("", "'shape': 'box', 'radius': [0.7, 0.7, 0.25], 'temperature': 0",
                  format("'smoke': %d, " FRONT, 4 * depth));
        assert_near(mean_of(crop(picture_of(graph, "gas"), 10, 10, 12, 12), 3), 1 - exp(-depth),
                    0.01);
        assert_near(mean_of(crop(picture_of(graph, "gas.map_a"), 10, 10, 12, 12), 3),
                    1 - exp(-depth), 0.01);
        assert_near(pixel(picture_of(graph, "gas"), 1, 1)[3], 0, 0);
    }
}

TEST(a_ball_is_brightest_toward_each_of_the_six_lights)
{
    struct pt_graph *graph = still("", "'radius': 0.7, 'temperature': 0",
                                   "'smoke': 12, 'camera': {'target': [0, 1, 0], 'span': 2, "
                                   "'field_of_view': 0, 'azimuth': 50, 'elevation': 30}");
    const struct picture a = picture_of(graph, "gas.map_a"), b = picture_of(graph, "gas.map_b");
    const float sides[][2] = {{pixel(a, 24, 16)[0], pixel(a, 7, 16)[0]},
                              {pixel(b, 7, 16)[0], pixel(b, 24, 16)[0]},
                              {pixel(a, 16, 7)[1], pixel(a, 16, 24)[1]},
                              {pixel(b, 16, 24)[1], pixel(b, 16, 7)[1]}};
    for (int i = 0; i < 4; i++) {
        assert_between(sides[i][0] / sides[i][1], 2.5, 30);
        assert_near(sides[i][0], sides[0][0], 0.04);
    }
    assert_between(pixel(b, 16, 16)[2] / pixel(a, 16, 16)[2], 4, 100);
    assert_between(pixel(a, 26, 16)[2] / pixel(a, 16, 16)[2], 2,
                   100); /* a light behind shows at the rim */
}

TEST(a_dense_ball_has_a_balls_normals_and_depth)
{
    struct pt_graph *graph = still("", "'radius': 0.75, 'temperature': 0", "'smoke': 1000, " FRONT);
    const struct picture normal = picture_of(graph, "gas.normal"),
                         depth = picture_of(graph, "gas.depth");
    assert_near(2 * pixel(normal, 22, 15)[0] - 1, 6.5 / 12.5, 0.1);
    assert_near(2 * pixel(normal, 15, 9)[1] - 1, 6.5 / 12.5, 0.1);
    assert_true(pixel(depth, 16, 16)[0] < pixel(depth, 25, 16)[0] &&
                pixel(depth, 25, 16)[0] < 0.5 && pixel(depth, 0, 0)[0] == 1);
}

TEST(motion_is_the_winds)
{
    struct pt_graph *graph =
        still("", "'radius': 0.4, 'temperature': 0", "'wind': [0.3, 0.6, 0], " FRONT);
    const float *motion = pixel(picture_of(graph, "gas.motion"), 16, 16);
    assert_near(motion[0], 0.3 / 30, 1e-4);
    assert_near(motion[1], -0.6 / 30, 1e-4);
}

TEST(hot_smoke_glows_and_lights_cold_smoke_beside_it)
{
    const char *both = "'emitters': [{'position': [-0.3, 1, 0], 'radius': 0.25, 'fuel': 0, "
                       "'smoke': 1, 'temperature': 1, 'patchiness': 0},"
                       "{'position': [0.35, 1, 0], 'radius': 0.3, 'fuel': 0, 'smoke': 1, "
                       "'temperature': 0, 'patchiness': 0}]";
    for (int lit = 0; lit < 2; lit++) {
        struct pt_graph *graph =
            start_pyro("'size': 32", "",
                       format("'resolution': 32, 'crust': 0, 'hdr': true, 'fire_light': %d, " CALM
                              ", " FRONT ", %s",
                              lit, both));
        step_graph(graph, 1);
        const struct picture glow = picture_of(graph, "gas.emission");
        assert_true(pixel(glow, 11, 16)[0] > 1 &&
                    pixel(glow, 11, 16)[0] > 2 * pixel(glow, 11, 16)[1]);
        assert_between(pixel(glow, 18, 16)[0], lit ? 0.003 + pixel(glow, 24, 16)[0] : 0,
                       lit ? 1 : 1e-6);
    }
}

TEST(the_camera_frames_all_that_the_gas_reaches)
{
    for (int i = 0; i < 2; i++) {
        assert_ok(
            bake_preset(format("{'size': 48, 'steps': 1, 'frames': 4, 'steps_per_frame': 6, "
                               "'nodes': {'gas': {'type': 'pyro', 'resolution': 48, 'camera': {%s},"
                               "'emitters': {'position': [0.4, 0.3, 0], 'radius': 0.15, 'smoke': "
                               "1}}}, 'outputs': [{'from': 'gas', 'path': '{frame}.png'}]}",
                               i ? "'azimuth': 60, 'elevation': 70" : "")));
        const struct picture last = load_picture("0003.png");
        int low[] = {48, 48}, high[] = {0, 0};
        for (int k = 0; k < 2 * 48 * 48; k++) {
            const int at[] = {k / 2 % 48, k / 2 / 48}, axis = k % 2;
            if (pixel(last, at[0], at[1])[3] > 0.02) {
                low[axis] = PT_MIN(low[axis], at[axis]);
                high[axis] = PT_MAX(high[axis], at[axis]);
            }
        }
        assert_true(low[0] > 0 && low[1] > 0 && high[0] < 47 && high[1] < 47);
        assert_between(PT_MAX(high[0] - low[0], high[1] - low[1]), 0.7 * 48, 48);
    }
}

/* A red wall covers the left half, in the middle of a slab that stops all but 1 / e of the light in
 * each half. */
TEST(in_a_render_it_ends_at_a_mesh)
{
    write_text("wall.obj", "v -2 -2 0\nv 0 -2 0\nv 0 3 0\nv -2 3 0\nf 1 2 3 4\n");
    const char *others =
        "'wall': {'type': 'mesh', 'path': 'wall.obj'}, 'view': {'type': 'render', 'mesh': 'wall', "
        "'overlays': 'gas.overlay', 'color': '#f00', 'roughness': 1,"
        "'sun': false, 'sky_color': '#fff', 'ground_color': '#fff', " FRONT "},";
    const struct picture view =
        picture_of(still(others, "'shape': 'box', 'radius': [0.7, 0.7, 0.25], 'temperature': 0",
                         "'smoke': 8, 'smoke_color': '#000'"),
                   "view");
    assert_near(mean_of(crop(view, 8, 12, 6, 8), 0) / pixel(view, 1, 1)[0], exp(-1), 0.02);
    assert_near(mean_of(crop(view, 18, 12, 6, 8), 3), 1 - exp(-2), 0.01);
}

RUN_TESTS(CASE(a_slab_lets_light_through_by_beers_law),
          CASE(a_ball_is_brightest_toward_each_of_the_six_lights),
          CASE(a_dense_ball_has_a_balls_normals_and_depth), CASE(motion_is_the_winds),
          CASE(hot_smoke_glows_and_lights_cold_smoke_beside_it),
          CASE(the_camera_frames_all_that_the_gas_reaches), CASE(in_a_render_it_ends_at_a_mesh))
