#include "support/bake.h"
#include "support/loop.h"

static void bake_loop(const char *nodes, const char *settings)
{
    assert_ok(bake_preset(format("{'size': 64, 'frames': 32, %s, 'nodes': {%s}, 'outputs': "
                                 "[{'from': 'a', 'path': '{frame}.png', 'bits': 16}]}",
                                 settings, nodes)));
}

/* Running one more whole period first must change nothing. */
static void assert_exact(const char *nodes)
{
    bake_loop(nodes, "'loop': true, 'steps_per_frame': 2");
    assert_contains(said(), "loops exactly");
    long steps = strtol(strstr(said(), "at least ") + strlen("at least "), NULL, 10);
    struct picture first = premultiplied(load_picture("0000.png"));
    assert_true(deviation_of(first, 0) > 0.01);
    bake_loop(nodes, format("'loop': true, 'steps_per_frame': 2, 'steps': %ld", steps + 64));
    assert_near(largest_difference(premultiplied(load_picture("0000.png")), first), 0, 0.5 / 255);
    assert_between(measure_loop("", 32).seam, 0.3, 1.6);
}

TEST(damped_and_driven_systems_loop_exactly)
{
    assert_exact("'a': {'type': 'water', 'rain': 20, 'damping': 0.03, 'wake': true}");
    assert_exact("'a': {'type': 'water', 'rain': 20, 'damping': 0.03, 'integrator': 'verlet'}");
    assert_exact("'a': {'type': 'fire'}");
    assert_exact("'a': {'type': 'fire', 'embers': 'n'}, 'n': {'type': 'noise', 'speed': 0.7, "
                 "'scroll': [0.3, 0]}");
}

/* Noise that drifts for ever; the engine cannot know that it might repeat. */
#define DRIFT(name) "'" name "': {'type': 'shader', 'data': true, 'channels': 1, 'path': 'd.glsl'}"

static void write_drift(void)
{
    write_text("d.glsl", "#include \"lib/noise.glsl\"\n"
                         "void mainImage(out vec4 o, in vec2 p) {\n"
                         "    float z = 2.1 * iTime + 4.0 * tiling_noise(p / 8.0, ivec2(8), 2u);\n"
                         "    vec3 at = vec3(p / 4.0, z);\n"
                         "    o = vec4(0.5 + 0.5 * tiling_noise(at, ivec3(16, 16, 0), 1u));\n"
                         "}");
}

TEST(others_are_blended_without_a_jump_or_a_sag)
{
    write_drift();
    bake_loop(DRIFT("a"), "'steps': 16");
    struct picture unlooped = load_picture("0003.png");
    assert_true(measure_loop("", 32).seam > 5);
    bake_loop(DRIFT("a"), "'loop': true");
    assert_contains(said(), "loops by blending");
    assert_between(measure_loop("", 32).seam, 0.75, 1.25);
    assert_near(largest_difference(load_picture("0003.png"), unlooped), 0, 0);
    /* A plain cross-fade of unrelated pictures would fall to 0.71. */
    for (int frame = 0; frame < 32; frame++)
        assert_near(deviation_of(load_picture(format("%04d.png", frame)), 0) /
                        deviation_of(unlooped, 0),
                    1, 0.1);
    assert_between(seam_ratio(load_picture("0024.png")), 0.5, 1.5);
}

TEST(blended_normals_keep_their_length)
{
    write_drift();
    bake_loop(DRIFT("h") ", 'a': {'type': 'normal_map', 'input': 'h'}", "'loop': true");
    struct picture normals = load_picture("0024.png");
    for (const float *n = normals.values; n < normals.values + 64 * 64 * 3; n += 3)
        assert_near(hypotf(hypotf(2 * n[0] - 1, 2 * n[1] - 1), 2 * n[2] - 1), 1, 1e-3);
}

TEST(a_fire_on_life_loops_by_blending)
{
    bake_loop("'a': {'type': 'fire', 'embers': 'l'}, 'l': {'type': 'life'}",
              "'loop': true, 'steps': 60");
    assert_contains(said(), "loops by blending");
    struct loop_quality quality = measure_loop("", 32);
    assert_between(quality.seam, 0.75, 1.25);
    assert_between(quality.contrast, 0.9, 1);
}

TEST(the_water_preset_loops)
{
    assert_ok(bake_named("water", NULL));
    struct loop_quality quality = measure_loop("water_", 64);
    assert_between(quality.seam, 0.5, 1.25);
    assert_between(quality.contrast, 0.8, 1);
    assert_int_equal(load_picture("water_sheet.png").width,
                     8 * load_picture("water_0000.png").width);
}

RUN_TESTS(CASE(damped_and_driven_systems_loop_exactly),
          CASE(others_are_blended_without_a_jump_or_a_sag), CASE(blended_normals_keep_their_length),
          CASE(a_fire_on_life_loops_by_blending), CASE(the_water_preset_loops))
