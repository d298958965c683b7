/* Results that would be wrong or empty without a word. */
#include "ao/scenes.h"

TEST(a_lone_udim_tile_keeps_its_number_through_any_node)
{
    write_text("m.obj",
               quad(V(0, 0, 1), V(1, 0, 0), V(0, 0, -1), (struct patch){1.1, 0.1, 0.8, 0.8}));
    write_text("n.obj",
               quad(V(0, 0, 1), V(1, 0, 0), V(0, 0, -1), (struct patch){2.1, 0.1, 0.8, 0.8}));
    static const char *const nodes[] = {"'normal_map', 'input': 'ao'",
                                        "'pack', 'red': 'noise', 'green': 'ao'",
                                        "'blur', 'input': 'ao'",
                                        "'ramp', 'input': 'ao'",
                                        "'blend', 'input': 'noise', 'mask': 'ao'",
                                        "'pack', 'red': 'ao', 'green': 'other'"};
    for (size_t i = 0; i < PT_COUNT(nodes); i++) {
        const char *preset =
            format("{'size': 16, 'nodes': {'m': {'type': 'mesh', 'path': 'm.obj'}, 'n': {'type': "
                   "'mesh', 'path': 'n.obj'},"
                   "'ao': {'type': 'ao', 'mesh': 'm'}, 'other': {'type': 'ao', 'mesh': 'n'}, "
                   "'noise': {'type': 'noise'},"
                   "'a': {'type': %s}}, 'outputs': [{'from': 'a', 'path': '%zu.{udim}.png'}]}",
                   nodes[i], i);
        if (i + 1 == PT_COUNT(nodes))
            assert_refused(bake_preset(preset), "tile 1003, but another input is tile 1002");
        else
            require(bake_preset(preset) && file_exists(format("%zu.1002.png", i)), "%s: %s",
                    nodes[i], err->message);
    }
}

TEST(no_texel_casts_more_rays_than_its_samples)
{
    const struct picture four = bake_ao(floor_quad(), wall(0, 0.4), 16, ", 'samples': 7");
    assert_contains(said(), "cast 4.0 rays a texel");
    assert_between(mean_of(four, 0), 0.6, 0.95);
}

static const char *said_of(const char *nodes)
{
    assert_ok(bake_preset(format("{'size': 16, 'frames': 4, 'steps': 8, 'nodes': {'logo': {'type': "
                                 "'image', 'path': 'logo.png'}, %s},"
                                 "'outputs': [{'from': 'a', 'path': 'a.png', 'flipbook': true}]}",
                                 nodes)));
    return said();
}

TEST(a_blank_output_is_traced_to_its_likely_cause)
{
    const struct picture logo = new_picture(4, 4, 4);
    pixel(logo, 1, 3)[3] = pixel(logo, 2, 3)[3] = 1;
    save_picture("logo.png", logo, 8);
    assert_contains(
        said_of("'a': {'type': 'fire', 'embers': 'logo'}"),
        "wholly blank, likely because \"logo\" is black everywhere; its shape is in its alpha");
    assert_null(strstr(said_of("'shape': {'type': 'grayscale', 'input': 'logo', 'channel': "
                               "'alpha'}, 'a': {'type': 'fire', 'embers': 'shape'}"),
                       "blank"));
    assert_contains(said_of("'a': {'type': 'fluid', 'emitters': {'start': 9}}"),
                    "wholly blank; perhaps nothing has happened yet");
}

TEST(a_large_shader_is_drawn_in_parts_that_join)
{
    const uint64_t before = pt_gpu_counts(test_gpu()).passes;
    const struct picture picture = picture_of(
        start_graph(
            "'size': [1001, 700], 'nodes': {'a': {'type': 'shader', 'data': true, 'source':"
            "'void mainImage(out vec4 c, in vec2 p) { c = vec4(p.y, dFdy(p.y * p.y), 0, 1); }'}}"),
        "a");
    assert_between(pt_gpu_counts(test_gpu()).passes - before, 6, 20);
    for (int y = 0; y < 700; y++) {
        assert_near(pixel(picture, 500, 699 - y)[0], y + 0.5, 0);
        assert_near(pixel(picture, 500, 699 - y)[1], 2 * (y | 1), 0.1);
    }
}

RUN_TESTS(CASE(a_lone_udim_tile_keeps_its_number_through_any_node),
          CASE(no_texel_casts_more_rays_than_its_samples),
          CASE(a_blank_output_is_traced_to_its_likely_cause),
          CASE(a_large_shader_is_drawn_in_parts_that_join))
