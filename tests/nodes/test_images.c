/* The image, noise, ramp and normal_map nodes, and what such nodes share. */
#include "support/bake.h"

#include "base/hash.h"
#include "graph/cycle.h"
#include "graph/parts.h"

#include <glob.h>

static struct picture through(const char *path, const char *node, int bits)
{
    assert_ok(bake_preset(format("{'nodes': {'in': {'type': 'image', 'path': '%s'}%s%s%s}, "
                                 "'outputs': [{'from': '%s', 'path': 'out.png', 'bits': %d}]}",
                                 path, node ? ", 'a': {'input': 'in', " : "", node ? node : "",
                                 node ? "}" : "", node ? "a" : "in", bits)));
    return load_picture("out.png");
}

static struct picture random_picture(int width, int height, int channels)
{
    struct picture picture = new_picture(width, height, channels);
    for (int i = 0; i < width * height * channels; i++)
        picture.values[i] = i % 7 ? pt_hash_unit(pt_hash(i)) : 0;
    return picture;
}

TEST(a_file_comes_out_as_it_went_in)
{
    for (int channels = 1; channels <= 4; channels++) {
        for (int bits = 8; bits <= 16; bits += 8) {
            save_picture("in.png", random_picture(7, 5, channels), bits);
            assert_near(largest_difference(through("in.png", NULL, bits), load_picture("in.png")),
                        0, 0);
        }
    }
}

TEST(so_does_all_of_pngsuite)
{
    glob_t found;
    assert_int_equal(glob(data_path("pngsuite/*.png"), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        assert_near(largest_difference(through(found.gl_pathv[i], NULL, 16),
                                       load_picture(found.gl_pathv[i])),
                    0, 1e-7);
    globfree(&found);
}

TEST(a_cut_off_file_is_refused_where_the_preset_names_it)
{
    save_picture("in.png", random_picture(16, 16, 3), 8);
    write_bytes("in.png", read_file("in.png").data, 200);
    assert_refused(bake_preset("{'nodes': {'a': {'type': 'image',\n'path': 'in.png'}}, 'outputs': "
                               "[{'from': 'a', 'path': 'a.png'}]}"),
                   "in.png");
    assert_int_equal(err->line, 2);
    assert_int_equal(err->column, 9);
}

TEST(a_shallow_16_bit_ramp_gives_one_normal)
{
    struct picture ramp = new_picture(64, 48, 1);
    for (int y = 0; y < 48; y++)
        for (int x = 0; x < 64; x++)
            *pixel(ramp, x, y) = (float)(30000 + 3 * x + 4 * y) / 65535;
    save_picture("in.png", ramp, 16);
    struct picture up =
        through("in.png", "'type': 'normal_map', 'edges': 'clamp', 'strength': 5461.25", 8);
    struct picture down =
        through("in.png",
                "'type': 'normal_map', 'edges': 'clamp', 'strength': 5461.25, 'green': 'down'", 8);
    /* It rises 3 / 12 to the right and 4 / 12 toward the bottom, so it faces left and up. */
    const double normal[] = {-3.0 / 13, 4.0 / 13, 12.0 / 13};
    for (int channel = 0; channel < 3; channel++) {
        assert_near(deviation_of(up, channel), 0, 1e-7);
        assert_near(mean_of(up, channel), normal[channel] / 2 + 0.5, 0.5 / 255);
    }
    assert_near(mean_of(down, 1), 0.5 - normal[1] / 2, 0.5 / 255);
}

TEST(shifting_a_tiling_input_only_shifts_the_normals)
{
    struct picture heights = random_picture(21, 14, 3);
    save_picture("in.png", heights, 16);
    save_picture("shifted.png", crop(heights, 5, 9, 21, 14), 16);
    struct picture normals = through("in.png", "'type': 'normal_map'", 16);
    assert_near(largest_difference(through("shifted.png", "'type': 'normal_map'", 16),
                                   crop(normals, 5, 9, 21, 14)),
                0, 0);
}

TEST(normals_agree_with_a_publishers_own)
{
    struct picture ours =
        through(data_path("heights/ground054_height.png"), "'type': 'normal_map'", 8);
    struct picture theirs = load_picture(data_path("heights/ground054_normal_gl.jpg"));
    assert_between(correlation(ours, theirs, 0), 0.9, 1);
    assert_between(correlation(ours, theirs, 1), 0.9, 1);
}

TEST(a_ramp_mixes_in_linear_light_weighted_by_alpha)
{
    save_picture("in.png", (struct picture){5, 1, 1, (float[]){0, 0.2F, 0.4F, 0.8F, 1}}, 16);
    struct picture out = through(
        "in.png", "'type': 'ramp', 'colors': [[0.2, '#f00'], [0.6, '#00ff00'], [1, '#0000']]", 16);
    assert_near(pixel(out, 0, 0)[0] + pixel(out, 1, 0)[0], 2, 1e-4);
    assert_near(srgb_decoded(pixel(out, 2, 0)[0]), 0.5, 1e-3);
    assert_near(srgb_decoded(pixel(out, 2, 0)[1]), 0.5, 1e-3);
    assert_near(pixel(out, 3, 0)[1], 1, 1e-4);
    assert_near(pixel(out, 3, 0)[3], 0.5, 1e-4);
}

TEST(every_noise_tiles_and_follows_the_seed_and_its_name)
{
    static const char *const patterns[] = {"fbm", "ridged", "cellular", "cracks"};
    for (size_t i = 0; i < PT_COUNT(patterns); i++) {
        const char *node = format("{'type': 'noise', 'pattern': '%s', 'octaves': 2}", patterns[i]);
        struct pt_graph *graph =
            start_graph(format("'size': [150, 100], 'nodes': {'a': %s, 'b': %s}", node, node));
        struct picture a = picture_of(graph, "a");
        assert_between(seam_ratio(a), 0.5, 1.6);
        assert_between(deviation_of(a, 0), 0.1, 0.3);
        assert_near(mean_of(a, 0), 0.5, 0.3);
        assert_near(correlation(a, picture_of(graph, "b"), 0), 0, 0.4);
        graph = start_graph(format("'size': [150, 100], 'seed': 1, 'nodes': {'a': %s}", node));
        assert_near(correlation(a, picture_of(graph, "a"), 0), 0, 0.4);
    }
}

TEST(animated_noise_changes_smoothly_and_scrolls_as_told)
{
    struct pt_graph *graph = start_graph("'size': 60, 'nodes': {'a': {'type': 'noise', 'speed': "
                                         "1}, 'b': {'type': 'noise', 'scroll': [1, -0.5]}}");
    struct picture a = picture_of(graph, "a"), b = picture_of(graph, "b");
    step_graph(graph, 1);
    assert_between(correlation(a, picture_of(graph, "a"), 0), 0.95, 0.99999);
    assert_near(largest_difference(crop(picture_of(graph, "b"), 2, -1, 60, 60), b), 0, 1e-3);
    step_graph(graph, 60);
    assert_near(correlation(a, picture_of(graph, "a"), 0), 0, 0.4);
    assert_between(seam_ratio(picture_of(graph, "a")), 0.5, 1.6);
}

TEST(a_long_loop_closes_after_several_short_cycles)
{
    struct pt_graph graph = {.clock = {.dt = 0.5, .period = 30000}};
    const struct pt_node node = {.graph = &graph};
    struct pt_cycle cycle = pt_cycle_at(&node, 7);
    assert_between(cycle.length, PT_LONGEST_CYCLE / 2.0, PT_LONGEST_CYCLE);
    assert_near(cycle.length, round(cycle.length), 0);
    graph.clock.step = 1;
    double stride = pt_cycle_at(&node, 7).done;
    assert_near(stride, 3.5, 0.01);
    graph.clock.step = 29999;
    assert_near(pt_cycle_at(&node, 7).done + stride, cycle.length, 1e-6);
}

TEST(bands_make_up_the_whole_image)
{
    struct pt_graph *graph = start_graph("'nodes': {'a': {'type': 'toksvig_table', 'size': 23}}");
    struct picture whole = picture_of(graph, "a");
    struct pt_pass pass = {"materials/toksvig_table.frag",
                           .targets = {value_of(graph, "a").image.texture}};
    const double cost = 2e6;
    assert_between(pt_part_size(23 * cost), 2, 11);
    assert_ok(pt_texture_write(pass.targets[0], NULL, err) &&
              pt_run_in_bands(graph->nodes, &pass, cost, err));
    assert_near(largest_difference(picture_of(graph, "a"), whole), 0, 0);
}

RUN_TESTS(CASE(a_long_loop_closes_after_several_short_cycles), CASE(bands_make_up_the_whole_image),
          CASE(a_file_comes_out_as_it_went_in), CASE(so_does_all_of_pngsuite),
          CASE(a_cut_off_file_is_refused_where_the_preset_names_it),
          CASE(a_shallow_16_bit_ramp_gives_one_normal),
          CASE(shifting_a_tiling_input_only_shifts_the_normals),
          CASE(normals_agree_with_a_publishers_own),
          CASE(a_ramp_mixes_in_linear_light_weighted_by_alpha),
          CASE(every_noise_tiles_and_follows_the_seed_and_its_name),
          CASE(animated_noise_changes_smoothly_and_scrolls_as_told))
