#include "support/bake.h"
#include "support/loop.h"

#define HEIGHTS(glsl)                                                                             \
    "'h': {'type': 'shader', 'data': true, 'channels': 1, 'source': 'void mainImage(out vec4 o, " \
    "in vec2 p) { o = vec4(" glsl "); }'}"

TEST(caustics_conserve_light)
{
    struct pt_graph *graph =
        start_graph("'size': [61, 45], 'nodes': {'h': {'type': 'noise', 'octaves': 2},"
                    "'a': {'type': 'caustics', 'input': 'h', 'brightness': 1, 'dispersion': 0.2},"
                    "'b': {'type': 'caustics', 'input': 'h', 'brightness': 1, 'edges': 'clamp', "
                    "'depth': 900, 'samples': 2}}");
    for (int channel = 0; channel < 3; channel++)
        assert_near(mean_of(picture_of(graph, "a"), channel), 1, 1e-5);
    assert_near(mean_of(picture_of(graph, "b"), 0), 1, 1e-5);
    assert_true(deviation_of(picture_of(graph, "a"), 1) > 0.15);
}

/* Under a surface of curvature c, light is 1 / (1 + depth (1 - 1 / ior) c) times as strong. */
TEST(a_crest_is_a_lens)
{
    struct pt_graph *graph = start_graph("'size': [128, 4], 'nodes': {" HEIGHTS(
        "0.5 + 0.5 * cos((p.x - 0.5) * 6.2831853 / 128.0)") ", 'a': {'type': 'caustics', 'input': "
                                                            "'h', 'brightness': 1, 'strength': 2, "
                                                            "'depth': 400, 'ior': 2, 'samples': "
                                                            "16}}");
    struct picture light = picture_of(graph, "a");
    double bend = 400 * 0.5 * pow(2 * PT_PI / 128, 2);
    assert_near(*pixel(light, 0, 0), 1 / (1 - bend), 0.03);
    assert_near(*pixel(light, 64, 0), 1 / (1 + bend), 0.01);
}

static double reflected_at(int tilt)
{
    save_picture("white.png", (struct picture){1, 1, 1, (float[]){1}}, 8);
    struct pt_graph *graph = start_graph(format(
        "'size': 4, 'nodes': {" HEIGHTS(
            "0.5") ", 'sky': {'type': 'image', 'path': 'white.png'}, 'a': {'type': 'water_view',"
                   "'input': 'h', 'sky': 'sky', 'floor_color': '#000', 'color': '#000', "
                   "'sun': false, 'tilt': %d}}",
        tilt));
    return mean_of(picture_of(graph, "a"), 0);
}

TEST(flat_water_reflects_as_fresnel_says)
{
    assert_near(reflected_at(0), pow(0.333 / 2.333, 2), 1e-4);
    assert_near(reflected_at(80), 0.348, 0.002);
}

TEST(a_slope_shifts_the_floor_as_snell_says)
{
    struct pt_graph *graph = start_graph("'size': 64, 'nodes': {" HEIGHTS(
        "p.x / 64.0") ", 'a': {'type': 'water_view', 'input': 'h', 'floor': 'h', 'strength': 16,"
                      "'depth': 100, 'clarity': 1e6, 'tilt': 0, 'ior': 1.02, 'sun': false}}");
    double incidence = atan(0.25), shift = 100 * tan(incidence - asin(sin(incidence) / 1.02));
    assert_near(*pixel(picture_of(graph, "a"), 50, 9), srgb_decoded((50.5 + shift) / 64), 1e-3);
}

/* The sun's share of what is seen in a plane that falls by `fall` a texel to the right and up. */
static double glint_of(int tilt, double fall, double right, double up, double out)
{
    struct pt_graph *graph = start_graph(format(
        "'size': 8, 'nodes': {" HEIGHTS(
            "0.5 - (p.x + p.y) / 64.0") ", "
                                        "'a': {'type': 'water_view', 'input': 'h', 'strength': %g, "
                                        "'tilt': %d, "
                                        "'sun': {'direction': [%g, %g, %g], 'color': '#f00'}}, "
                                        "'b': {'type': 'water_view', 'input': 'h', 'strength': %g, "
                                        "'tilt': %d, 'sun': false}}",
        64 * fall, tilt, right, up, out, 64 * fall, tilt));
    const float *lit = pixel(picture_of(graph, "a"), 4, 4),
                *unlit = pixel(picture_of(graph, "b"), 4, 4);
    assert_near(lit[1], unlit[1], 1e-6);
    return lit[0] - unlit[0];
}

TEST(the_sun_glints_where_the_water_mirrors_it)
{
    /* Seen from straight above, the normal (1, 1, 2) mirrors the direction (2, 2, 1). */
    double glint = glint_of(0, 0.5, 2, 2, 1);
    assert_between(glint, 0.5, 2);
    assert_between(glint_of(0, 0.5, 2, 2, 1.4), 0, glint / 2);
    assert_near(glint_of(0, 0.5, -2, 2, 1), 0, 1e-4);
    assert_near(glint_of(0, 0.5, 2, -2, 1), 0, 1e-4);
    /* An eye that looks toward the top of flat water sees a sun that stands there. */
    assert_between(glint_of(45, 0, 0, 5, 5), 0.5, 2);
    assert_near(glint_of(45, 0, 0, -5, 5), 0, 1e-4);
}

TEST(bad_settings_are_refused)
{
    static const char preset[] = "{'nodes': {'h': {'type': 'noise'}, 'a': {'input': 'h', %s}}, "
                                 "'outputs': [{'from': 'a', 'path': 'a.png'}]}";
    assert_refused(check_preset(format(preset, "'type': 'water_view', 'sun': {'direction': 0}")),
                   "\"sun\": false");
    assert_refused(check_preset(format(preset, "'type': 'large_water', 'size': [16384, 1]")),
                   "at most 16381");
}

TEST(large_water_meets_the_tiling_water_at_its_border)
{
    /* One texel a step to the right, and half a one up. */
    struct pt_graph *graph =
        start_graph("'fps': 48, 'nodes': {'sea': {'type': 'water', 'size': 48, 'rain': 20}, 'a': "
                    "{'type': 'large_water', 'input': 'sea',"
                    "'size': [98, 80], 'velocity': [1, -0.5], 'position': 0.5, 'damping': 0.002}}");
    step_graph(graph, 300);
    struct picture window = picture_of(graph, "a");
    struct picture sea = crop(picture_of(graph, "sea"), 24 + 300 - 49, 24 - 150 - 40, 98, 80);
    assert_true(deviation_of(sea, 0) > 0.01);
    const int sides[][4] = {{0, 0, 98, 2}, {0, 78, 98, 2}, {0, 0, 2, 80}, {96, 0, 2, 80}};
    for (size_t i = 0; i < PT_COUNT(sides); i++) {
        const int *s = sides[i];
        assert_near(largest_difference(crop(window, s[0], s[1], s[2], s[3]),
                                       crop(sea, s[0], s[1], s[2], s[3])),
                    0, 1e-5);
    }
    double behind = rms_difference(crop(window, 20, 40, 24, 20), crop(sea, 20, 40, 24, 20));
    double ahead = rms_difference(crop(window, 66, 14, 20, 16), crop(sea, 66, 14, 20, 16));
    assert_true(behind > 0.02 && ahead < behind / 20);
}

TEST(a_height_mesh_follows_its_slope_and_faces_up)
{
    struct pt_graph *graph = start_graph("'size': [32, 16], 'nodes': {" HEIGHTS(
        "p.y / 16.0") ", 'a': {'type': 'height_mesh', 'input': 'h', 'resolution': 5, 'strength': "
                      "12, 'width': 4, 'edges': 'clamp'}}");
    const struct pt_mesh *mesh = mesh_at(graph, "a");
    assert_int_equal(mesh->triangle_count, 32);
    for (uint32_t i = 5; i < 20; i++) {
        assert_near(mesh->positions[i].y, -0.75 * mesh->positions[i].z, 1e-3);
        assert_near(mesh->normals[i].y, 0.8, 1e-3);
        assert_near(mesh->normals[i].z, 0.6, 1e-3);
        assert_near(mesh->uvs[i].y, 0.5 - mesh->positions[i].z / 2, 1e-6);
    }
    assert_near(pt_mesh_face_normal(mesh, 12).y, 0.8, 1e-3);
}

static void assert_loops(const char *preset, const char *node)
{
    assert_ok(bake_named(preset, "size=64",
                         format("outputs=[{\"from\": \"%s\", \"path\": \"{frame}.png\"}]", node),
                         NULL));
    assert_contains(said(), "loops exactly");
    struct loop_quality quality = measure_loop("", 64);
    assert_between(quality.seam, 0.5, 1.25);
    assert_between(quality.contrast, 0.75, 1);
}

TEST(the_presets_loop)
{
    assert_loops("caustics", "light");
    assert_loops("boat_wake", "view");
}

RUN_TESTS(CASE(caustics_conserve_light), CASE(a_crest_is_a_lens),
          CASE(flat_water_reflects_as_fresnel_says), CASE(a_slope_shifts_the_floor_as_snell_says),
          CASE(the_sun_glints_where_the_water_mirrors_it), CASE(bad_settings_are_refused),
          CASE(large_water_meets_the_tiling_water_at_its_border),
          CASE(a_height_mesh_follows_its_slope_and_faces_up), CASE(the_presets_loop))
