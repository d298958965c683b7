/* Frames from files, and the motion that is measured in them. */
#include "filters/fixtures.h"
#include "formats/png/chunk.h"

enum { SIDE = 96, RADIUS = 20 };

/* A mottled disc. */
static struct picture disc_at(double across, double down)
{
    struct picture picture = new_picture(SIDE, SIDE, 4);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            const double u = x - across, v = y - down;
            const float grey =
                (float)(0.5 + 0.2 * sin(0.41 * u + sin(0.3 * v)) + 0.2 * sin(0.37 * v + 0.11 * u));
            memcpy(pixel(picture, x, y),
                   (float[]){grey, grey, 0.5F, (float)fmin(fmax(RADIUS - hypot(u, v), 0), 1)},
                   4 * sizeof(float));
        }
    }
    return picture;
}

/* It goes 6 texels to the right and 4 up in each. */
static struct picture frame_at(double time)
{
    return disc_at(30 + 6 * time, 60 - 4 * time);
}

static void save_frames(int first, int count)
{
    for (int i = 0; i < count; i++)
        save_picture(format("f.%d.png", first + i), frame_at(i), 16);
}

static bool play(const char *settings, const char *members, const char *outputs)
{
    return bake_preset(
        format("{'version': 1, %s, 'nodes': {'film': {'type': 'sequence', %s}}, 'outputs': [%s]}",
               settings, members,
               outputs ? outputs : "{'from': 'film', 'path': 'o{frame}.png', 'bits': 16}"));
}

#define FILES "'path': 'f.{frame}.png'"

static double miss(int frame, double time)
{
    return rms_difference(premultiplied(load_picture(format("o%04d.png", frame))),
                          premultiplied(frame_at(time)));
}

TEST(numbered_files_play_in_order_from_any_number)
{
    save_frames(98, 4);
    assert_ok(play("'frames': 4", FILES, NULL));
    for (int i = 0; i < 4; i++)
        assert_near(largest_difference(load_picture(format("o%04d.png", i)),
                                       load_picture(format("f.%d.png", 98 + i))),
                    0, 0);
    assert_ok(play("'frames': 3", FILES ", 'first': 99, 'last': 100", NULL));
    assert_contains(said(), "the last is held");
    assert_near(miss(0, 1) + miss(2, 2), 0, 1e-4);
    assert_refused(play("'frames': 1", FILES ", 'first': 1", NULL), "run from 98 to 101");
}

TEST(a_gap_is_reported_and_filled)
{
    save_frames(-1, 4);
    assert_int_equal(remove("f.1.png"), 0);
    assert_ok(play("'frames': 4", FILES, NULL));
    assert_contains(said(), "lacks 1 of its frames (1)");
    assert_between(miss(2, 2), 0, 0.015);
    assert_near(miss(3, 3), 0, 1e-4);
}

TEST(bad_frames_are_named)
{
    assert_refused(play("'frames': 2", FILES, NULL), "no file matches");
    save_frames(1, 2);
    assert_refused(play("'frames': 2", "'path': 'f.1.png'", NULL), "put {frame}");
    assert_refused(play("'frames': 2", "'path': 'f.1.png', 'columns': 5, 'rows': 1", NULL),
                   "divide evenly");
    save_picture("f.3.png", speckled(4, 4, 4), 8);
    assert_refused(play("'frames': 2", FILES, NULL), "\"f.3.png\" is 4 x 4");
    write_text("f.3.png", "");
    assert_refused(play("'frames': 2", FILES, NULL), "f.3.png: this is an empty");
    write_text("f.03.png", "");
    assert_refused(play("'frames': 2", FILES, NULL), "both frame 3");
    assert_false(file_exists("o0000.png"));
}

TEST(a_new_frame_bakes_again_and_no_frame_is_replaced)
{
    save_frames(1000, 2);
    assert_ok(play("'frames': 2", FILES ", 'fit': true", NULL));
    assert_int_equal(shell("$PROCTEX bake preset.json -o .").status, 0);
    save_frames(1000, 3);
    assert_int_equal(shell("$PROCTEX bake preset.json -o .").status, 0);
    assert_near(miss(1, 2), 0, 1e-4);
    const struct outcome clash = shell(
        "$PROCTEX bake preset.json -o . --set outputs.0.path=f.1001.png --set outputs.0.frame=0");
    assert_int_equal(clash.status, 2);
    assert_contains(clash.errors, "f.1001.png");
}

TEST(a_sheet_and_an_apng_give_their_frames)
{
    save_frames(0, 4);
    assert_ok(play("'frames': 4", FILES,
                   "{'from': 'film', 'path': 'sheet.png', 'flipbook': true, 'bits': 16}, {'from': "
                   "'film', 'path': 'a.apng', 'bits': 16}"));
    for (int i = 0; i < 2; i++) {
        assert_ok(play("'frames': 5",
                       i ? "'path': 'a.apng', 'cyclic': true"
                         : "'path': 'sheet.png', 'columns': 2, 'rows': 2, 'cyclic': true",
                       NULL));
        for (int frame = 0; frame < 5; frame++)
            assert_near(miss(frame, frame % 4), 0, 1e-4);
    }
    assert_ok(check_preset("{'version': 1, 'nodes': {'in': {'type': 'image', 'path': 'a.apng'}}, "
                           "'outputs': [{'from': 'in', 'path': 'x.png'}]}"));
    assert_contains(said(), "is animated");
}

static bool put_frame(FILE *stream, uint32_t *sequence, int left, struct pt_pixels pixels,
                      uint8_t disposal, bool over)
{
    uint8_t control[22] = {[3] = (uint8_t)pixels.width,
                           [7] = 1,
                           [11] = (uint8_t)left,
                           [17] = 1,
                           [20] = disposal,
                           [21] = over};
    struct pt_png_data data;
    return pt_png_write_chunk(stream, "fcTL", sequence, control, sizeof control, err) &&
           pt_png_deflate(arena, &pixels, PT_PNG_SMALL, NULL, &data, err) &&
           pt_png_write_data(stream, &data, *sequence > 1 ? sequence : NULL, err);
}

/* Red, red; half-clear blue over the right, then undone; green on the left, then cleared; nothing.
 */
TEST(an_apngs_partial_frames_are_laid_over_each_other)
{
    const struct pt_pixels red = {.width = 2,
                                  .height = 1,
                                  .channels = 4,
                                  .bits = 8,
                                  .data = (uint8_t[]){255, 0, 0, 255, 255, 0, 0, 255}};
    struct pt_pixels blue = red, green = red, clear = red;
    blue.width = green.width = clear.width = 1;
    blue.data = (uint8_t[]){0, 0, 255, 51};
    green.data = (uint8_t[]){0, 255, 0, 255};
    clear.data = (uint8_t[4]){0};
    uint32_t sequence = 0;
    FILE *stream = fopen("a.png", "wb");
    require(stream, "cannot write");
    const bool ok = pt_png_write_header(stream, &red, false, err) &&
                    pt_png_write_chunk(stream, "acTL", NULL, (uint8_t[8]){[3] = 4}, 8, err) &&
                    put_frame(stream, &sequence, 0, red, 0, false) &&
                    put_frame(stream, &sequence, 1, blue, 2, true) &&
                    put_frame(stream, &sequence, 0, green, 1, false) &&
                    put_frame(stream, &sequence, 1, clear, 0, true) &&
                    pt_png_write_chunk(stream, "IEND", NULL, NULL, 0, err);
    assert_ok(!fclose(stream) && ok);
    assert_ok(play("'frames': 4", "'path': 'a.png'", NULL));
    static const float expected[][8] = {{1, 0, 0, 1, 1, 0, 0, 1},
                                        {1, 0, 0, 1, 0.8F, 0, 0.2F, 1},
                                        {0, 1, 0, 1, 1, 0, 0, 1},
                                        {0, 0, 0, 0, 1, 0, 0, 1}};
    for (int i = 0; i < 4; i++)
        assert_near(
            largest_difference(load_picture(format("o%04d.png", i)), listed(2, 1, 4, expected[i])),
            0, 1e-5);
    write_bytes("a.png", read_file("a.png").data, read_file("a.png").size - 30);
    assert_refused(play("'frames': 4", "'path': 'a.png'", NULL), "lacks some of its frames");
}

TEST(frames_with_fewer_channels_join_the_rest)
{
    save_frames(1, 1);
    save_picture("f.0.png", new_picture(SIDE, SIDE, 1), 8);
    assert_ok(play("'frames': 2", FILES, NULL));
    assert_true(load_picture("o0000.png").channels == 4 &&
                mean_of(load_picture("o0000.png"), 3) == 1);
    assert_near(miss(1, 0), 0, 1e-4);
}

TEST(cropping_keeps_all_that_any_frame_shows)
{
    save_frames(0, 3);
    assert_ok(play("'frames': 3", FILES ", 'crop': true", NULL));
    const struct picture last = load_picture("o0002.png");
    assert_true(last.width == 39 + 12 + 2 && last.height == 39 + 8 + 2);
    assert_near(mean_of(last, 3) * last.width * last.height, mean_of(frame_at(2), 3) * SIDE * SIDE,
                0.1);
    assert_ok(play("'frames': 3, 'size': [8, 16]", FILES ", 'crop': true, 'pad': true", NULL));
    assert_int_equal(load_picture("o0002.png").height, 2 * last.width);
}

TEST(retiming_moves_things_where_a_cross_fade_doubles_them)
{
    save_frames(0, 2);
    assert_ok(play("'frames': 4", FILES ", 'fit': true, 'interpolation': 'blend'", NULL));
    const double faded = miss(1, 1.0 / 3);
    assert_ok(play("'frames': 4", FILES ", 'fit': true", NULL));
    assert_between(miss(1, 1.0 / 3), 0, faded / 6);
    assert_near(miss(3, 1), 0, 1e-4);
}

/* In texels, within the disc and for a way around it. */
static void assert_moves(const char *path, double time, double right, double up)
{
    const struct picture motion = load_picture(path);
    for (int y = -RADIUS - 4; y <= RADIUS + 4; y++) {
        for (int x = -RADIUS - 4; x <= RADIUS + 4; x++) {
            const float *vector = pixel(motion, (int)(30 + 6 * time) + x, (int)(60 - 4 * time) + y);
            if (hypot(x, y) <= RADIUS + 4)
                assert_near(hypot((2 * vector[0] - 1) * SIDE / 4 - right,
                                  (2 * vector[1] - 1) * SIDE / 4 - up),
                            0, hypot(x, y) < RADIUS ? 0.3 : 1);
        }
    }
}

#define MOTION "'bits': 16, 'motion_scale': 0.25"

TEST(motion_points_to_the_next_frame_that_is_written)
{
    save_frames(0, 5);
    const char *outputs =
        "{'from': 'film.motion', 'path': 'm{frame}.png', " MOTION
        "}, {'from': 'film', 'optical_flow': true, 'path': 'o{frame}.png', " MOTION "}";
    assert_ok(play("'frames': 2, 'steps_per_frame': 3", FILES, outputs));
    assert_moves("m0001.png", 1, 6, 4);
    assert_moves("o0001.png", 1, 6, 4);
    assert_ok(play("'frames': 2", FILES ", 'speed': 2", outputs));
    assert_moves("m0000.png", 0, 12, 8);
    assert_ok(play("'frames': 3, 'loop': true", FILES ", 'last': 2, 'cyclic': true", outputs));
    assert_moves("m0002.png", 2, -12, -8);
    assert_moves("o0002.png", 2, -12, -8);
    assert_ok(play("'frames': 1", FILES,
                   "{'from': 'film.motion', 'path': 'short.png', 'motion_scale': 0.01}"));
    assert_contains(said(), "raise \"motion_scale\"");
}

TEST(a_blended_loop_uses_all_the_footage_and_its_flow_closes)
{
    save_frames(0, 6);
    assert_ok(play("'frames': 4, 'loop': true", FILES,
                   "{'from': 'film', 'path': 'o{frame}.png', 'bits': 16}, {'from': 'film', "
                   "'optical_flow': true, 'path': 'm{frame}.png', " MOTION "}"));
    assert_near(miss(0, 2), 0, 1e-4);
    assert_moves("m0000.png", 2, 6, 4);
    assert_ok(play("'frames': 4", "'path': 'o{frame}.png', 'cyclic': true",
                   "{'from': 'film.motion', 'path': 'again.png', 'frame': 3, " MOTION "}"));
    assert_near(rms_difference(load_picture("m0003.png"), load_picture("again.png")), 0, 0.01);
}

TEST(an_animated_webp_has_every_frame)
{
    save_frames(0, 3);
#ifdef PT_HAVE_WEBP
    assert_ok(play("'frames': 3, 'fps': 20", FILES,
                   "{'from': 'film', 'path': 'a.webp', 'quality': 100}"));
    assert_string_equal(shell("convert a.webp -print '%%T' PNG32:o%%04d.png").output, "5");
    assert_near(miss(0, 0) + miss(2, 2), 0, 0.004);
#else
    assert_refused(play("'frames': 3", FILES, "{'from': 'film', 'path': 'a.webp'}"), "libwebp-dev");
#endif
}

RUN_TESTS(CASE(numbered_files_play_in_order_from_any_number), CASE(a_gap_is_reported_and_filled),
          CASE(bad_frames_are_named), CASE(a_new_frame_bakes_again_and_no_frame_is_replaced),
          CASE(a_sheet_and_an_apng_give_their_frames),
          CASE(an_apngs_partial_frames_are_laid_over_each_other),
          CASE(frames_with_fewer_channels_join_the_rest),
          CASE(cropping_keeps_all_that_any_frame_shows),
          CASE(retiming_moves_things_where_a_cross_fade_doubles_them),
          CASE(motion_points_to_the_next_frame_that_is_written),
          CASE(a_blended_loop_uses_all_the_footage_and_its_flow_closes),
          CASE(an_animated_webp_has_every_frame))
