#include "base/vector.h"
#include "support/bake.h"

/* The direction of a texel, from the table of cube map faces in the OpenGL specification. */
static struct pt_vec3 direction_at(int x, int y, int side)
{
    float s = 2 * ((float)(x % side) + 0.5F) / (float)side - 1;
    float t = 2 * ((float)y + 0.5F) / (float)side - 1;
    const struct pt_vec3 faces[] = {{1, -t, -s}, {-1, -t, s}, {s, 1, t},
                                    {s, -1, -t}, {s, -t, 1},  {-s, -t, -1}};
    return pt_normalize(faces[x / side]);
}

/* The largest departure of a channel from base + scale * max(0, N.L)^power. */
static double lobe_error(struct picture cube, int channel, struct pt_vec3 light, double base,
                         double scale, double power)
{
    struct picture expected = new_picture(cube.width, cube.height, cube.channels);
    memcpy(expected.values, cube.values, sizeof(float) * cube.width * cube.height * cube.channels);
    for (int y = 0; y < cube.height; y++) {
        for (int x = 0; x < cube.width; x++) {
            double cosine = pt_dot(direction_at(x, y, cube.height), pt_normalize(light));
            pixel(expected, x, y)[channel] = (float)(base + scale * pow(fmax(cosine, 0), power));
        }
    }
    return largest_difference(cube, expected);
}

static struct pt_graph *lit_by(struct picture panorama, const char *parameters)
{
    save_picture("sky.png", panorama, 8);
    return start_graph(format("'nodes': {'sky': {'type': 'image', 'path': 'sky.png'},"
                              "'cube': {'type': 'light_cube', 'input': 'sky', %s}}",
                              parameters));
}

static struct picture sky_above(int width, int height, int rows)
{
    struct picture sky = new_picture(width, height, 1);
    for (int i = 0; i < width * rows; i++)
        sky.values[i] = 1;
    return sky;
}

TEST(lights_give_the_cosine_and_its_power)
{
    struct pt_graph *graph =
        start_graph("'nodes': {'cube': {'type': 'light_cube', 'resolution': 9, 'power': 12,"
                    "'ambient_color': [0, 0.25, 0], 'lights': [{'direction': [1, 2, -3], 'color': "
                    "[1, 0, 0]}, false,"
                    "{'direction': [-2, -1, 0.5], 'color': [0, 1, 0], 'intensity': 3}]}}");
    assert_true(value_of(graph, "cube").image.cube);
    struct picture diffuse = picture_of(graph, "cube"), glossy = picture_of(graph, "cube.specular");
    assert_int_equal(diffuse.width, 54);
    assert_near(lobe_error(diffuse, 0, (struct pt_vec3){1, 2, -3}, 0, 1, 1), 0, 1e-4);
    assert_near(lobe_error(diffuse, 1, (struct pt_vec3){-2, -1, 0.5F}, 0.25, 3, 1), 0, 1e-4);
    assert_near(lobe_error(glossy, 0, (struct pt_vec3){1, 2, -3}, 0, 1, 12), 0, 1e-4);
}

TEST(a_uniform_sky_gives_uniform_cubes)
{
    struct pt_graph *graph = lit_by(sky_above(37, 19, 19), "'resolution': 8, 'intensity': 2");
    const char *ports[] = {"cube.diffuse", "cube.specular", "cube.sky"};
    for (size_t i = 0; i < PT_COUNT(ports); i++)
        assert_near(lobe_error(picture_of(graph, ports[i]), 1, (struct pt_vec3){0}, 2, 0, 1), 0,
                    1e-4);
}

TEST(a_bright_hemisphere_lights_by_the_share_in_view)
{
    struct picture cube = picture_of(lit_by(sky_above(128, 64, 32), "'resolution': 8"), "cube");
    for (int y = 0; y < 8; y++)
        for (int x = 0; x < 48; x++)
            assert_near(pixel(cube, x, y)[0], (1 + direction_at(x, y, 8).y) / 2, 0.003);
}

TEST(a_sun_of_one_texel_keeps_its_energy_and_direction)
{
    struct picture sky = new_picture(256, 128, 1);
    *pixel(sky, 171, 37) = 1;
    struct pt_graph *graph =
        lit_by(sky, "'resolution': 16, 'intensity': 1000, 'azimuth': 90, 'power': 20");
    double around = 2 * PT_PI * (171.5 / 256 - 0.5) - PT_PI / 2, down = PT_PI * 37.5 / 128;
    struct pt_vec3 sun = {(float)(sin(down) * sin(around)), (float)cos(down),
                          (float)(-sin(down) * cos(around))};
    double energy = 1000 * sin(down) * (2 * PT_PI / 256) * (PT_PI / 128);
    double diffuse = energy / PT_PI, glossy = energy * 21 / (2 * PT_PI);
    assert_near(lobe_error(picture_of(graph, "cube"), 0, sun, 0, diffuse, 1) / diffuse, 0, 0.01);
    assert_near(lobe_error(picture_of(graph, "cube.specular"), 0, sun, 0, glossy, 20) / glossy, 0,
                0.02);

    struct picture box = picture_of(graph, "cube.sky");
    struct pt_vec3 centre = {0};
    for (int i = 0; i < 96 * 16; i++)
        centre = pt_add(centre, pt_scale(direction_at(i % 96, i / 96, 16), box.values[4 * i]));
    assert_between(pt_dot(pt_normalize(centre), sun), cos(0.07), 1.001);
}

/* Each row is a great circle, and they pass over every edge and near every corner. */
TEST(sampling_is_continuous_across_faces)
{
    /* A shader node sees its inputs upside down, so this one makes its own cube of directions. */
    write_text("cube.glsl", "#include \"lib/cube.glsl\"\n"
                            "void mainImage(out vec4 c, in vec2 p) {\n"
                            "  vec2 uv = p / iResolution.xy, a = uv * radians(vec2(360, 180));\n"
                            "  vec3 d = vec3(cos(a.x), sin(a.x) * vec2(cos(a.y), sin(a.y)));\n"
                            "  c = iResolution.y == 4.0 ? vec4(cube_direction(uv), 1.0)\n"
                            "    : vec4(cube_sample(iChannel0, 3.0 * d).rgb - d,\n"
                            "           distance(cube_direction(cube_position(d)), d));\n"
                            "}\n");
    struct picture error = picture_of(
        start_graph("'nodes': {'cube': {'type': 'shader', 'path': 'cube.glsl', 'data': true,"
                    "'size': [24, 4]}, 'seen': {'type': 'shader', 'path': 'cube.glsl',"
                    "'data': true, 'size': [2000, 26], 'inputs': 'cube'}}"),
        "seen");
    for (int y = 0; y < error.height; y++) {
        for (int x = 0; x < error.width; x++) {
            assert_near(pixel(error, x, y)[3], 0, 1e-4);
            for (int c = 0; c < 3; c++) {
                /* Texels on either side of an edge differ by up to 0.3. */
                assert_near(pixel(error, x, y)[c], pixel(error, x + 1, y)[c], 0.005);
                assert_near(pixel(error, x, y)[c], 0, 0.07);
            }
        }
    }
}

TEST(bad_lights_are_refused)
{
    assert_refused(
        check_preset("{'nodes': {'a': {'type': 'light_cube', 'lights': {'direction': 0}}},"
                     "'outputs': [{'from': 'a', 'path': 'a.png'}]}"),
        "direction is zero");
    assert_refused(bake_preset("{'nodes': {'a': {'type': 'light_cube', 'resolution': 2},"
                               "'b': {'type': 'light_cube', 'input': 'a'}},"
                               "'outputs': [{'from': 'b', 'path': 'b.png'}]}"),
                   "equirectangular");
}

RUN_TESTS(CASE(lights_give_the_cosine_and_its_power), CASE(a_uniform_sky_gives_uniform_cubes),
          CASE(a_bright_hemisphere_lights_by_the_share_in_view),
          CASE(a_sun_of_one_texel_keeps_its_energy_and_direction),
          CASE(sampling_is_continuous_across_faces), CASE(bad_lights_are_refused))
