#include "render/scene.h"

/* Runs a body of main(), which sets `result` from the texel `at`, after a file of ours. */
static struct picture evaluate(const char *file, const char *body)
{
    const struct pt_code code = {
        .text =
            format("out vec4 result; void main() { vec2 at = floor(gl_FragCoord.xy); %s }", body),
        .file = "test"};
    struct pt_texture_desc desc = {65, 65, .format = PT_RGBA32F};
    struct pt_texture *target = pt_texture_create(test_gpu(), arena, &desc, err);
    assert_ok(target &&
              pt_pass_run(test_gpu(),
                          &(struct pt_pass){file, .code = &code,
                                            .bindings = PT_BINDINGS(
                                                PT_SET("light_direction", 0, 0, 1),
                                                PT_SET("light_color", 1, 1, 1),
                                                PT_SET("light_sky", 0), PT_SET("light_ground", 0)),
                                            .targets = {target}},
                          err));
    return texture_picture(target);
}

TEST(triplanar_weights_sum_to_one)
{
    struct picture weights =
        evaluate("render/triplanar.glsl", "vec2 a = at * radians(vec2(360, 180)) / 64.0;"
                                          "result = vec4(triplanar_weights(vec3(cos(a.x) * "
                                          "sin(a.y), cos(a.y), sin(a.x) * sin(a.y))), 0);");
    for (const float *w = weights.values; w < weights.values + (size_t)4 * 65 * 65; w += 4) {
        assert_near(w[0] + w[1] + w[2], 1, 1e-6);
        assert_true(w[0] >= 0 && w[1] >= 0 && w[2] >= 0);
    }
    assert_color(pixel(weights, 0, 2), 0, 1, 0, 1e-6);
    assert_color(pixel(weights, 8, 32), 0.5, 0, 0.5, 1e-4);
    const double x = pow(cos(M_PI / 8) - 0.2, 3), z = pow(sin(M_PI / 8) - 0.2, 3);
    assert_color(pixel(weights, 4, 32), x / (x + z), 0, z / (x + z), 1e-4);
}

TEST(short_normals_widen_highlights)
{
    struct picture values =
        evaluate("render/light.glsl", "result = vec4(highlight_power(0.5, 1.0 - at.x / 100.0));");
    assert_near(*pixel(values, 0, 0), 30, 1e-3);
    assert_near(*pixel(values, 10, 0), 30 * 0.9 / (0.9 + 30 * 0.1), 1e-3);
}

TEST(occlusion_scales_diffuse_light_and_quenches_highlights)
{
    /* A black surface in the first row, and a white one without shine in the second. */
    struct picture light = evaluate(
        "render/light.glsl",
        "vec3 z = vec3(0, 0, 1);"
        "result = vec4(lit(Finish(vec3(at.y), z, at.x / 50.0, 0.5, 1.0 - at.y), z, 1.0), 1);");
    const double full = *pixel(light, 50, 0);
    assert_true(full > 0.1);
    assert_near(*pixel(light, 20, 0), full, 1e-5);
    assert_near(*pixel(light, 15, 0), full / 2, 1e-5);
    assert_near(*pixel(light, 10, 0), 0, 1e-5);
    assert_near(*pixel(light, 15, 1), 0.3, 1e-5);
}

/* A grey image of 64 by 64 whose columns have these values. */
static const char *columns_node(const char *name, float (*value)(int x))
{
    struct picture image = new_picture(64, 64, 1);
    for (int i = 0; i < 64 * 64; i++)
        image.values[i] = value(i % 64);
    save_picture(format("%s.png", name), image, 16);
    return format("'%s': {'type': 'image', 'path': '%s.png'}", name, name);
}

static float stripe(int x)
{
    return x >= 30 && x < 34 ? 1 : 0;
}

static float low(int x)
{
    (void)x;
    return 0;
}

static float wave(int x)
{
    return 0.5F + 0.5F * sinf((float)(2 * M_PI * x / 64));
}

/* Bare stone of known images on a wall, with one tile from x = 0 to 4. */
static const char *plain_stone(float (*color)(int), float (*height)(int), const char *members)
{
    return format("%s, %s, %s, 'rock': {'type': 'rock_material', 'mesh': 'm', 'moss': false, "
                  "'scale': 4, 'resolution': 64, "
                  "'grain': 0, 'variation': 0, 'stone': {'color': 'c', 'height': 'h'}%s}",
                  scene_wall("m", -2, -2, 2, 2, 0), columns_node("c", color),
                  columns_node("h", height), members);
}

static double stripe_position(const char *members)
{
    struct picture albedo =
        picture_of(start_scene(128, plain_stone(stripe, low, members),
                               "'mesh': 'rock', 'sun': false, 'camera': {'field_of_view': 0, "
                               "'span': 2, 'elevation': 0, 'azimuth': 45}"),
                   "r.albedo");
    double sum = 0, moment = 0;
    for (int x = 0; x < 128; x++) {
        sum += *pixel(albedo, x, 64);
        moment += *pixel(albedo, x, 64) * x;
    }
    return moment / sum / 64;
}

TEST(displacement_moves_a_sunken_stripe_by_its_parallax)
{
    /* A height of 0 lies half of 0.1 tiles of 4 units behind the wall, and is seen at 45 degrees.
     */
    double shift =
        stripe_position(", 'displacement': 0.1") - stripe_position(", 'displacement': 0");
    assert_near(shift, 0.2 * sin(M_PI / 4), 0.01);
}

TEST(bumps_follow_the_slope_and_survive_a_bake)
{
    const char *nodes =
        format("%s, 'baked': {'type': 'bake_material', 'mesh': 'rock', 'size': 64}, "
               "'again': {'type': 'render', 'mesh': 'baked.mesh', " HEAD_ON ", " EVEN_LIGHT "}",
               plain_stone(wave, wave, ", 'bump': 1"));
    struct pt_graph *graph = start_scene(64, nodes, "'mesh': 'rock', " HEAD_ON ", " EVEN_LIGHT);
    struct picture normal = picture_of(graph, "r.normal"), height = picture_of(graph, "r.albedo");
    /* Brightness and height rise together, and a surface that rises to the right faces left. */
    int steepest = 1;
    for (int x = 1; x < 63; x++)
        steepest = *pixel(normal, x, 32) < *pixel(normal, steepest, 32) ? x : steepest;
    assert_true(*pixel(height, steepest + 1, 32) > *pixel(height, steepest - 1, 32));
    assert_near(2 * *pixel(normal, steepest, 32) - 1, -sin(atan(0.12 * M_PI)), 0.04);

    assert_near(largest_difference(picture_of(graph, "again.normal"), normal), 0, 0.01);
    assert_near(largest_difference(picture_of(graph, "baked.normal"), normal), 0, 0.01);
    assert_near(largest_difference(picture_of(graph, "again.albedo"), height), 0, 0.02);
    assert_null(value_of(graph, "baked.mesh").scene->procedural);
}

TEST(materials_keep_to_their_own_meshes)
{
    /* Black rock, and just before it a plain wall that starts in the middle of a texel. */
    const char *nodes =
        format("%s, %s", plain_stone(low, low, ""), scene_wall("b", 0.125, -2, 2, 2, 0.01));
    struct picture albedo = picture_of(
        start_scene(16, nodes,
                    "'mesh': ['rock', 'b'], 'color': '#ffffff', " HEAD_ON ", " EVEN_LIGHT),
        "r.albedo");
    assert_near(*pixel(albedo, 7, 8), 0, 1e-3);
    assert_near(*pixel(albedo, 8, 8), 0.5, 1e-3);
    assert_near(*pixel(albedo, 9, 8), 1, 1e-3);
}

static double greenness(struct picture albedo, int y)
{
    struct picture band = crop(albedo, 26, y, 12, 4);
    return mean_of(band, 1) / mean_of(band, 2);
}

TEST(moss_grows_on_top_and_water_darkens_shines_and_ripples_in_a_loop)
{
    struct pt_graph *graph =
        start_graph(format("'size': 64, 'frames': 6, 'loop': true, 'nodes': {%s, "
                           "'w': {'type': 'density', 'resolution': 16, 'source': 'float "
                           "density(vec3 p) { return p.x > 0.0 ? 1.0 : 0.0; }'}, "
                           "'rock': {'type': 'rock_material', 'mesh': 'm', 'wetness': 'w', "
                           "'resolution': 64, 'scale': 6}, "
                           "'r': {'type': 'render', 'mesh': 'rock', 'sun': {'direction': [0, 0, "
                           "1], 'shadows': false}, "
                           "'camera': {'field_of_view': 0, 'span': 2, 'elevation': 0}}}",
                           scene_ball("m")));
    struct picture albedo = picture_of(graph, "r.albedo"), color = picture_of(graph, "r");
    struct picture normal = picture_of(graph, "r.normal");
    assert_true(greenness(albedo, 2) > 1.5 * greenness(albedo, 56));
    struct picture dry = crop(albedo, 16, 34, 12, 20), wet = crop(albedo, 36, 34, 12, 20);
    assert_between(mean_of(wet, 0) / mean_of(dry, 0), 0.15, 0.55);
    /* The sun and the sky together give a matt surface less than twice its albedo. */
    int glints[2] = {0, 0};
    for (int i = 0; i < 64 * 64; i++)
        glints[i % 64 > 29] += color.values[4 * i + 2] > 2 * albedo.values[4 * i + 2] + 0.3;
    assert_true(glints[0] == 0 && glints[1] > 3);

    step_graph(graph, 1);
    struct picture later = picture_of(graph, "r.normal");
    assert_near(largest_difference(crop(later, 0, 0, 28, 64), crop(normal, 0, 0, 28, 64)), 0, 0);
    assert_true(rms_difference(crop(later, 36, 34, 12, 20), crop(normal, 36, 34, 12, 20)) > 0.02);
    step_graph(graph, 5);
    assert_near(largest_difference(picture_of(graph, "r"), color), 0, 0);
}

TEST(a_bake_needs_a_material)
{
    assert_refused(
        bake_preset(format("{'nodes': {%s, 'b': {'type': 'bake_material', 'mesh': 'm'}}, "
                           "'outputs': [{'from': 'b', 'path': 'a.png'}]}",
                           scene_wall("m", 0, 0, 1, 1, 0))),
        "has no material");
}

RUN_TESTS(CASE(triplanar_weights_sum_to_one), CASE(short_normals_widen_highlights),
          CASE(displacement_moves_a_sunken_stripe_by_its_parallax),
          CASE(bumps_follow_the_slope_and_survive_a_bake),
          CASE(moss_grows_on_top_and_water_darkens_shines_and_ripples_in_a_loop),
          CASE(occlusion_scales_diffuse_light_and_quenches_highlights),
          CASE(materials_keep_to_their_own_meshes), CASE(a_bake_needs_a_material))
