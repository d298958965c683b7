/* Sprites and their camera, loops, and the presets. */
#include "particles/fixtures.h"

static struct pt_graph *draw(const char *particles, const char *sprites)
{
    return start_node("'size': [96, 64],", format("'dust': {'type': 'particles', %s},", particles),
                      "sprites", format("'particles': 'dust', %s", sprites));
}

struct spot {
    double x, y, total;
};

/* The centre and the sum of the red light. */
static struct spot spot_of(struct pt_graph *graph)
{
    struct picture picture = premultiplied(picture_of(graph, "it"));
    struct spot spot = {0};
    for (int y = 0; y < picture.height; y++) {
        for (int x = 0; x < picture.width; x++) {
            double light = *pixel(picture, x, y);
            spot = (struct spot){spot.x + light * (x + 0.5), spot.y + light * (y + 0.5),
                                 spot.total + light};
        }
    }
    return (struct spot){spot.x / spot.total, spot.y / spot.total, spot.total};
}

static const char one[] = "'gravity': 0, 'emitters': {'count': 1, 'radius': 0.1, 'position': [1, "
                          "0.5, -1], 'velocity': [3, 1.5, 0]}";

static struct spot seen_by(const char *camera)
{
    return spot_of(
        draw(one, format("'colors': ['#fff', '#fff'], 'camera': {'target': 0, %s}", camera)));
}

TEST(a_sprite_lies_where_the_camera_projects_it)
{
    /* The profile (1 - r^2)^2 has a third of its disk's area. */
    struct spot spot = seen_by("'field_of_view': 0, 'span': 4, 'elevation': 0");
    assert_near(spot.x, 48 + 16, 0.05);
    assert_near(spot.y, 32 - 8, 0.05);
    assert_near(spot.total, PT_PI * pow(0.2 * 16, 2) / 3, 0.1);
    spot = seen_by("'field_of_view': 90, 'position': [0, 0, 3]");
    assert_near(spot.x, 48 + 32 * 1 / 4.0, 0.05);
    assert_near(spot.y, 32 - 32 * 0.5 / 4, 0.05);
    spot = seen_by("'field_of_view': 0, 'span': 4, 'elevation': 90, 'zoom': 1.5");
    assert_near(spot.x, 48 + 24, 0.05);
    assert_near(spot.y, 32 - 24, 0.05);
    assert_near(seen_by("'field_of_view': 0, 'span': 400").total, PT_PI * pow(0.2 * 0.16, 2) / 3,
                2e-4);
    assert_near(seen_by("'position': [2, 1, -2], 'zoom': 0.5").x, 48, 0.05);
    assert_near(seen_by("'position': [0.5, 0.25, -0.5]").total, 0, 0);
}

TEST(motion_is_the_way_moved_in_a_step_as_the_camera_orbits)
{
    struct pt_graph *graph = draw(one, "'camera': {'target': 0, 'span': 5, 'orbit': 0.3}");
    struct spot before = spot_of(graph);
    struct picture motion = picture_of(graph, "it.motion");
    step_graph(graph, 1);
    struct spot after = spot_of(graph);
    assert_true(after.x > before.x + 1);
    for (int beyond = 0; beyond <= 4; beyond += 4) {
        const float *vector = pixel(motion, (int)before.x + beyond, (int)before.y);
        assert_near(vector[0] * 96, after.x - before.x, 0.1);
        assert_near(vector[1] * 96, after.y - before.y, 0.1);
    }
    assert_near(*pixel(motion, 5, 5), 0, 0);
}

TEST(a_streak_trails_behind_and_takes_its_colour_from_the_ramp)
{
    const char *dart = "'gravity': 0, 'emitters': {'count': 1, 'lifetime': 4, 'radius': 0.05, "
                       "'velocity': [2, 0, 0], 'position': [-1, 0, 0]}";
    static const char *const choices[] = {"'age'", "'speed', 'ramp_end': 4",
                                          "'distance', 'ramp_end': 1.25"};
    static const double reds[] = {0.25, 0.5, 0.8};
    for (int i = 0; i < 3; i++) {
        struct pt_graph *graph = draw(
            dart,
            format("'streak': 0.5, 'mode': 'cover', 'colors': ['#00f', '#f00'], 'color_by': %s,"
                   "'camera': {'target': 0, 'field_of_view': 0, 'span': 4}",
                   choices[i]));
        step_graph(graph, 30);
        struct picture picture = picture_of(graph, "it");
        assert_near(pixel(picture, 56, 32)[0], reds[i], 1e-4);
        assert_true(pixel(picture, 63, 32)[3] > pixel(picture, 50, 32)[3]);
        assert_true(pixel(picture, 50, 32)[3] > 0);
        assert_near(pixel(picture, 45, 32)[3] + pixel(picture, 67, 32)[3] +
                        pixel(picture, 56, 35)[3],
                    0, 0);
    }
}

TEST(the_camera_frames_clouds_and_bursts_by_itself)
{
    static const char *const subjects[] = {
        "'gravity': 0, 'emitters': {'count': 900, 'radius': 0.2, 'shape': 'box', 'extent': [30, "
        "20, 5], 'position': [70, 0, 9]}",
        "'drag': 3, 'emitters': {'count': 900, 'radius': 0.2, 'scatter': 40, 'lifetime': 1.1}"};
    for (int i = 0; i < 2; i++) {
        struct pt_graph *graph =
            draw(subjects[i], "'scale': 1, 'colors': ['#fff', '#fff'], 'camera': {'orbit': 0.2}");
        (void)picture_of(graph, "it");
        step_graph(graph, 30);
        struct picture picture = picture_of(graph, "it");
        assert_near(mean_of(crop(picture, 0, 0, 96, 1), 3) +
                        mean_of(crop(picture, 0, 63, 96, 1), 3),
                    0, 0.002);
        assert_true(mean_of(crop(picture, 0, 0, 96, 20), 3) > 0.001);
        assert_near(spot_of(graph).x, 48, 4);
    }
    assert_refused(
        check_preset(
            "{'nodes': {'a': {'type': 'particles'}, 'b': {'type': 'sprites', 'particles': 'a',"
            "'camera': {'position': 1, 'target': 1}}}, 'outputs': [{'from': 'b', 'path': "
            "'a.png'}]}"),
        "stands on its \"target\"");
}

static bool bake_points(const char *parameters)
{
    return bake_preset(
        format("{'loop': true, 'frames': 10, 'nodes': {'it': {'type': 'particles', %s}},"
               "'outputs': [{'from': 'it', 'path': '{frame}.ply'}]}",
               parameters));
}

TEST(points_with_lifetimes_loop_exactly)
{
    assert_ok(bake_points("'emitters': [{'rate': 100, 'scatter': 1, 'lifetime': [0.2, 0.9]}, "
                          "{'count': 5, 'lifetime': 0.5, 'scatter': 1}]"));
    assert_contains(read_file("0000.ply").data,
                    "property float x\nproperty float y\nproperty float z\n");
    struct cloud last = read_points("0009.ply"), first = read_points("0000.ply");
    assert_true(last.count > 40);
    int newborn = 0;
    for (size_t i = 0; i < last.count; i++) {
        struct pt_particle p = last.at[i];
        struct pt_vec3 next = pt_add(p.position, pt_scale(p.velocity, 1.0F / 30));
        next.y -= 9.81F / 2 / 900;
        int found = 0;
        for (size_t k = 0; k < first.count; k++)
            found += first.at[k].random == p.random &&
                     pt_length(pt_sub(first.at[k].position, next)) < 1e-5;
        if (fabs(p.age + 1.0 / 30 - p.lifetime) > 1e-5)
            assert_int_equal(found, p.age + 1.0 / 30 < p.lifetime);
    }
    for (size_t k = 0; k < first.count; k++)
        newborn += first.at[k].lifetime == 0.5F && first.at[k].age < 1e-6;
    assert_int_equal(newborn, 5);
    assert_refused(bake_points("'flock': true"), "never repeats");
}

TEST(results_do_not_depend_on_the_threads)
{
    assert_ok(bake_preset(
        "{'steps': 3, 'nodes': {'flag': {'type': 'cloth', 'resolution': 50},"
        "'it': {'type': 'particles', 'emitters': {'count': 1500, 'scatter': 1}, 'gravitation': "
        "true}},"
        "'outputs': [{'from': 'it', 'path': 'a.ply'}, {'from': 'flag', 'path': 'a.obj'}]}"));
    assert_int_equal(shell("LP_NUM_THREADS=7 $PROCTEX bake preset.json -q -j 7 -o other").status,
                     0);
    assert_true(same_bytes("a.ply", "other/a.ply") && same_bytes("a.obj", "other/a.obj"));
}

TEST(sparks_loop_without_a_seam)
{
    assert_ok(bake_named("sparks", "size=48", "frames=8", NULL));
    struct picture sheet = premultiplied(load_picture("sparks_sheet.png"));
    int columns = sheet.width / 48;
    struct picture first = crop(sheet, 0, 0, 48, 48),
                   last = crop(sheet, 7 % columns * 48, 7 / columns * 48, 48, 48);
    assert_true(mean_of(first, 0) > 0.01);
    assert_near(rms_difference(last, first) / rms_difference(first, crop(sheet, 48, 0, 48, 48)), 1,
                0.3);
    assert_true(deviation_of(load_picture("sparks_motion.png"), 1) > 0.02);
}

/* How far the stars in a ring crowd into two opposite arms, and where those point. */
static double arms(struct cloud stars, double radius, double *angle)
{
    double c = 0, s = 0, count = 0;
    for (size_t i = 0; i < stars.count; i++) {
        struct pt_vec3 p = stars.at[i].position;
        if (fabs(pt_length(p) - radius) < 0.04) {
            c += cos(2.0 * atan2f(-p.z, p.x));
            s += sin(2.0 * atan2f(-p.z, p.x));
            count++;
        }
    }
    *angle = atan2(s, c) / 2;
    return hypot(c, s) / count;
}

TEST(the_galaxy_grows_trailing_arms)
{
    const char *preset = read_file(source_path("presets/galaxy.json")).data,
               *many = strstr(preset, "26000");
    require(many, "the preset has another count of stars");
    write_text("galaxy.json", format("%.*s1000%s", (int)(many - preset), preset, many + 5));
    assert_ok(bake_named("galaxy.json", "size=48", "frames=1", "steps=80", NULL));
    double inner, outer;
    assert_true(arms(read_points("galaxy.ply"), 0.85, &inner) > 0.4);
    assert_true(arms(read_points("galaxy.ply"), 1.05, &outer) > 0.4);
    assert_between(remainder(inner - outer, PT_PI), 0.2, 1.5);
    assert_true(mean_of(load_picture("galaxy_0000.png"), 2) > 0.03);
}

TEST(the_swarm_bakes)
{
    assert_ok(bake_named("swarm", "size=48", "frames=1", "steps=2", NULL));
    assert_int_equal(read_points("swarm_0000.ply").count, 1600);
    assert_true(deviation_of(load_picture("swarm_0000.png"), 1) > 0.02);
}

RUN_TESTS(CASE(a_sprite_lies_where_the_camera_projects_it),
          CASE(motion_is_the_way_moved_in_a_step_as_the_camera_orbits),
          CASE(a_streak_trails_behind_and_takes_its_colour_from_the_ramp),
          CASE(the_camera_frames_clouds_and_bursts_by_itself),
          CASE(points_with_lifetimes_loop_exactly), CASE(results_do_not_depend_on_the_threads),
          CASE(sparks_loop_without_a_seam), CASE(the_galaxy_grows_trailing_arms),
          CASE(the_swarm_bakes))
