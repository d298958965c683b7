#include "support/bake.h"

#include "formats/json/parse.h"

/* A soft red disc that moves to the right, on transparent black. */
#define DISC                                                                                      \
    "'a': {'type': 'shader', 'channels': 4, 'source': 'void mainImage(out vec4 o, in vec2 p) {"   \
    "float a = clamp(4.0 - distance(p, vec2(iFrame, 3)), 0.0, 1.0); o = vec4(a > 0.0, 0, 0, a); " \
    "}'}"

static bool bake_disc(int frames, const char *outputs)
{
    return bake_preset(format("{'size': [16, 12], 'frames': %d, 'fps': 24, 'nodes': {" DISC
                              "}, 'outputs': [%s]}",
                              frames, outputs));
}

static bool has_chunk(const char *path, const char *name)
{
    struct pt_file file = read_file(path);
    return memmem(file.data, file.size, name, 4) != NULL;
}

TEST(frame_k_is_the_state_after_steps_and_k_frames_of_steps)
{
    assert_ok(bake_preset("{'size': 2, 'steps': 5, 'frames': 12, 'steps_per_frame': 3, 'nodes': "
                          "{'a': {'type': 'shader', 'inputs': 'a', 'data': true, 'channels': 1,"
                          "'source': 'void mainImage(out vec4 o, in vec2 p) { o = iFrame == 0 ? "
                          "vec4(0) : texture(iChannel0, p) + 1.0 / 255.0; }'}},"
                          "'outputs': [{'from': 'a', 'path': 'x/{name}_{frame}.png'}, {'from': "
                          "'a', 'path': 'last.png', 'frame': -1}]}"));
    for (int frame = 0; frame < 12; frame++)
        assert_near(load_picture(format("x/preset_%04d.png", frame)).values[0] * 255, 5 + 3 * frame,
                    1e-3);
    assert_true(same_bytes("last.png", "x/preset_0011.png"));
    assert_string_equal(shell("ls -A x | wc -l").output, "12\n");
}

TEST(only_colour_has_an_srgb_chunk_and_one_channel_is_grey)
{
    assert_ok(bake_preset(
        "{'size': 4, 'nodes': {'a': {'type': 'noise'}, 'b': {'type': 'ramp', 'input': 'a'}},"
        "'outputs': [{'from': 'a', 'path': 'a.png', 'bits': 16}, {'from': 'b', 'path': "
        "'b.png'}]}"));
    assert_false(has_chunk("a.png", "sRGB") || has_chunk("a.png", "gAMA"));
    assert_true(has_chunk("b.png", "sRGB"));
    assert_string_equal(
        shell("identify -format '%%z %%[channels],' a.png b.png | sed 's/  *[0-9.]*,/,/g'").output,
        "16 gray,8 srgb,");
}

TEST(a_bake_that_fails_leaves_no_file)
{
    write_text("blocked", "");
    assert_false(bake_disc(9, "{'from': 'a', 'path': 'x{frame}.png'}, {'from': 'a', 'path': "
                              "'blocked/a.png', 'frame': 5}"));
    assert_int_equal(err->status, PT_FAILED);
    assert_contains(err->message, "blocked\": a file has that name");
    assert_string_equal(shell("find . -type f -size +0 ! -name '.[oe]*' ! -name '*.lock'").output,
                        "./preset.json\n");
}

TEST(sheet_cells_equal_the_frames)
{
    assert_ok(bake_disc(7, "{'from': 'a', 'path': '{frame}.png'}, {'from': 'a', 'path': 's.png', "
                           "'flipbook': {'columns': 3}}"));
    struct picture sheet = load_picture("s.png");
    assert_int_equal(sheet.width, 48);
    assert_int_equal(sheet.height, 36);
    for (int frame = 0; frame < 7; frame++)
        assert_near(largest_difference(crop(sheet, frame % 3 * 16, frame / 3 * 12, 16, 12),
                                       load_picture(format("%04d.png", frame))),
                    0, 0);
    assert_near(mean_of(crop(sheet, 16, 24, 32, 12), 3), 0, 0);
}

static const struct pt_json *in_sheet(const char *path)
{
    struct pt_file file = read_file("s.json");
    const struct pt_json *value = pt_json_parse(arena, &file, err);
    for (char *rest = format("%s", path); value && rest;)
        value = pt_json_member(value, strsep(&rest, "."));
    require(value, "there is no %s", path);
    return value;
}

TEST(the_json_describes_the_sheet_and_true_picks_a_full_grid)
{
    assert_ok(bake_disc(12, "{'from': 'a', 'path': 's.png', 'flipbook': true}"));
    assert_string_equal(in_sheet("meta.image")->text, "s.png");
    assert_string_equal(in_sheet("meta.format")->text, "RGBA8888");
    assert_near(in_sheet("meta.size.w")->number, 48, 0);
    assert_near(in_sheet("meta.size.h")->number, 48, 0);
    assert_near(in_sheet("frames.s_0005.frame.x")->number, 32, 0);
    assert_near(in_sheet("frames.s_0005.frame.y")->number, 12, 0);
    assert_near(in_sheet("frames.s_0005.sourceSize.h")->number, 12, 0);
    assert_near(in_sheet("frames.s_0005.duration")->number, 1000.0 / 24, 1);
    assert_int_equal(in_sheet("animations.s")->count, 12);
}

TEST(a_sheet_past_the_limit_is_refused_with_a_size_that_fits)
{
#define SHEET                                                                                   \
    "{'size': %d, 'frames': 100, 'nodes': {'a': {'type': 'noise'}}, 'outputs': [{'from': 'a', " \
    "'path': 'a.png', 'flipbook': true}]}"
    assert_refused(check_preset(format(SHEET, 2048)), "a size of 1638 x 1638 would fit");
    assert_ok(check_preset(format(SHEET, 1638)));
}

TEST(colour_is_bled_under_transparent_texels_or_else_premultiplied)
{
    assert_ok(bake_disc(
        1, "{'from': 'a', 'path': 'a.png'}, {'from': 'a', 'path': 'deep.png', 'bits': 16},"
           "{'from': 'a', 'path': 'p.png', 'premultiply': true, 'bits': 16}"));
    assert_between(mean_of(load_picture("a.png"), 3), 0.05, 0.2);
    assert_near(mean_of(load_picture("a.png"), 0), 1, 0);
    assert_near(mean_of(load_picture("deep.png"), 0), 1, 0);
    struct picture multiplied = load_picture("p.png");
    for (int i = 0; i < 16 * 12; i++)
        assert_near(srgb_decoded(multiplied.values[4 * i]), multiplied.values[4 * i + 3], 1e-3);
}

TEST(a_fade_clears_the_edges_of_each_cell_and_spares_the_middle)
{
    assert_ok(
        bake_disc(4, "{'from': 'a', 'path': 's.png', 'flipbook': {'columns': 4, 'fade': 0.2}}"));
    struct picture sheet = load_picture("s.png");
    assert_near(mean_of(crop(sheet, 16, 0, 1, 12), 3) + mean_of(crop(sheet, 0, 11, 64, 1), 3), 0,
                0);
    assert_near(pixel(sheet, 48 + 4, 8)[3], 1, 0);
}

TEST(an_animated_png_holds_every_frame_in_order)
{
    assert_ok(
        bake_disc(9, "{'from': 'a', 'path': 'a.apng'}, {'from': 'a', 'path': '{frame}.png'}"));
    struct pt_file animation = read_file("a.apng");
    const char *at = animation.data, *end = at + animation.size;
    assert_true(has_chunk("a.apng", "acTL"));
    for (int frame = 0; frame < 9; frame++) {
        struct pt_file still = read_file(format("%04d.png", frame));
        const unsigned char *chunk = memmem(still.data, still.size, "IDAT", 4);
        assert_non_null(chunk);
        at = memmem(at + 1, end - at - 1, chunk + 4, chunk[-2] << 8 | chunk[-1]);
        require(at, "frame %d is missing", frame);
    }
}

TEST(an_exr_holds_linear_light_and_unclamped_data)
{
    assert_ok(bake_preset(
        "{'size': 2, 'nodes': {'a': {'type': 'shader', 'data': true, 'source': 'void mainImage(out "
        "vec4 o, in vec2 p) { o = vec4(-2, 300, 0.5, 1); }'},"
        "'b': {'type': 'ramp', 'input': 'a', 'colors': [[8, 2, 0, 0.5], [8, 2, 0, 0.5]]}},"
        "'outputs': [{'from': 'a', 'path': 'a.exr', 'bits': 32}, {'from': 'b', 'path': "
        "'b.exr'}]}"));
    const char *stats = shell("oiiotool --stats a.exr b.exr").output;
    assert_contains(stats, "Max: -2.000000 300.000000 0.500000 1.000000");
    assert_contains(stats, "Max: 4.000000 1.000000 0.000000 0.500000");
}

static float sample(struct picture picture, double x, double y)
{
    int left = (int)floor(x), top = (int)floor(y);
    double across = x - left, down = y - top;
    return (float)((*pixel(picture, left, top) * (1 - across) +
                    *pixel(picture, left + 1, top) * across) *
                       (1 - down) +
                   (*pixel(picture, left, top + 1) * (1 - across) +
                    *pixel(picture, left + 1, top + 1) * across) *
                       down);
}

/* How far frame 0, moved along `gain` times its vectors as Unity decodes them, is from frame 1. */
static double prediction_error(struct picture heat, struct picture motion, double gain)
{
    int width = heat.width / 2;
    struct picture predicted = new_picture(width, heat.height, 1);
    double scale = gain * in_sheet("meta.motion_scale")->number * width;
    for (int y = 0; y < heat.height; y++)
        for (int x = 0; x < width; x++)
            *pixel(predicted, x, y) = sample(heat, x - (2 * pixel(motion, x, y)[0] - 1) * scale,
                                             y + (2 * pixel(motion, x, y)[1] - 1) * scale);
    int above_embers = heat.height * 3 / 4;
    return rms_difference(crop(predicted, 0, 0, width, above_embers),
                          crop(heat, width, 0, width, above_embers));
}

TEST(motion_vectors_predict_the_next_frame_in_sign_and_scale)
{
    assert_ok(bake_preset("{'size': [96, 128], 'steps': 90, 'frames': 2, 'steps_per_frame': 2, "
                          "'nodes': {'a': {'type': 'fire', 'wind': 0.3}}, 'outputs': ["
                          "{'from': 'a.heat', 'path': 'h.png', 'flipbook': {'columns': 2}}, "
                          "{'from': 'a.motion', 'path': 's.png', 'flipbook': {'columns': 2}},"
                          "{'from': 'a.motion', 'path': 'down.png', 'flipbook': {'columns': 2}, "
                          "'motion_green': 'down'}]}"));
    struct picture heat = load_picture("h.png"), motion = load_picture("s.png");
    double error = prediction_error(heat, motion, 1);
    assert_true(error < 0.5 * prediction_error(heat, motion, 0));
    assert_true(error < prediction_error(heat, motion, 0.75) &&
                error < prediction_error(heat, motion, 1.33));
    assert_true(mean_of(motion, 0) > 0.52 && mean_of(motion, 1) > 0.55);
    assert_near(mean_of(load_picture("down.png"), 1), 1 - mean_of(motion, 1), 1e-3);
}

TEST(an_obj_is_written_with_its_triangles)
{
    write_text("in.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n");
    assert_ok(bake_preset("{'nodes': {'a': {'type': 'mesh', 'path': 'in.obj'}}, 'outputs': "
                          "[{'from': 'a', 'path': 'a.obj'},"
                          "{'from': 'a', 'path': 'a.glb'}, {'from': 'a', 'path': 'a.ply'}]}"));
    assert_string_equal(shell("grep -c '^f ' a.obj").output, "2\n");
    assert_memory_equal(read_file("a.glb").data, "glTF", 4);
    assert_contains(read_file("a.ply").data, "element face 2");
    assert_false(file_exists("a.mtl"));
}

RUN_TESTS(CASE(frame_k_is_the_state_after_steps_and_k_frames_of_steps),
          CASE(only_colour_has_an_srgb_chunk_and_one_channel_is_grey),
          CASE(a_bake_that_fails_leaves_no_file), CASE(sheet_cells_equal_the_frames),
          CASE(the_json_describes_the_sheet_and_true_picks_a_full_grid),
          CASE(a_sheet_past_the_limit_is_refused_with_a_size_that_fits),
          CASE(colour_is_bled_under_transparent_texels_or_else_premultiplied),
          CASE(a_fade_clears_the_edges_of_each_cell_and_spares_the_middle),
          CASE(an_animated_png_holds_every_frame_in_order),
          CASE(an_exr_holds_linear_light_and_unclamped_data),
          CASE(motion_vectors_predict_the_next_frame_in_sign_and_scale),
          CASE(an_obj_is_written_with_its_triangles))
