/* From a photo to a material. */
#include "filters/fixtures.h"

#include "base/vector.h"
#include "nodes/materials/cut.h"

enum { WIDTH = 161, HEIGHT = 120 };

/* Tiling grain about a mid grey, a few texels in size. */
static struct picture grain(int width, int height)
{
    return true_gaussian(speckled(width, height, 1), 1.5, 1.5, true);
}

/* A crop of it, lit twice as brightly on the right as on the left. */
static struct picture snapshot(void)
{
    struct picture photo = crop(grain(WIDTH + 20, HEIGHT + 20), 0, 0, WIDTH, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        photo.values[i] *= 0.6F + 0.6F * (float)(i % WIDTH) / WIDTH;
    return photo;
}

static struct picture less_blur(struct picture picture, double radius)
{
    struct picture fine = true_gaussian(picture, radius, radius, true);
    for (int i = 0; i < picture.width * picture.height; i++)
        fine.values[i] = picture.values[i] - fine.values[i];
    return fine;
}

/* The step across the tiled edges, over the steepest between any two other lines. Small pictures
 * differ too much from line to line for a comparison with the mean step. */
static double seam_over_steepest(struct picture picture)
{
    double worst = 0;
    for (int down = 0; down < 2; down++) {
        int width = down ? picture.width : 1, height = down ? 1 : picture.height;
        double seam = 0, steepest = 0;
        for (int i = 0; i < (down ? picture.height : picture.width); i++) {
            int x = down ? 0 : i, y = down ? i : 0;
            double step = rms_difference(crop(picture, x - !down, y - down, width, height),
                                         crop(picture, x, y, width, height));
            seam = i ? seam : step;
            steepest = i ? fmax(steepest, step) : 0;
        }
        worst = fmax(worst, seam / steepest);
    }
    return worst;
}

TEST(height_is_the_chosen_channel_high_passed_and_levelled)
{
    struct picture photo = speckled(WIDTH, HEIGHT, 3);
    const char *in = color_node("in", photo);
    const char *plain = "'type': 'photo_height', 'radius': 0, 'high_pass': 6";
    struct picture height = channel_picture(filtered(in, plain), 0);
    assert_between(correlation(height, less_blur(channel_picture(photo, 1), 6), 0), 0.9999, 1.001);
    /* An even spread over 0.08..0.92. */
    assert_near(deviation_of(height, 0), 0.84 / sqrt(12), 0.005);
    struct picture inverse =
        channel_picture(filtered(in, format("%s, 'channel': 'blue', 'invert': true", plain)), 0);
    assert_between(correlation(inverse, less_blur(channel_picture(photo, 2), 6), 0), -1.001,
                   -0.9999);
}

TEST(the_blur_falls_off_as_one_over_r)
{
    struct picture spot = new_picture(128, 128, 1);
    /* Levelling is linear between the outliers, and the far corner is its zero. */
    *pixel(spot, 0, 0) = 1;
    struct picture height =
        filtered(data_node("in", spot), "'type': 'photo_height', 'high_pass': 0, 'radius': 16");
    double far = *pixel(height, 64, 64), reference = 6 * (*pixel(height, 6, 0) - far);
    for (int r = 8; r <= 16; r += 2)
        assert_between(r * (*pixel(height, r, 0) - far) / reference, 0.6, 1.2);
}

TEST(a_plain_photo_stays_flat)
{
    struct picture photo = new_picture(20, 20, 1);
    for (int i = 0; i < 20 * 20; i++)
        photo.values[i] = 0.7F;
    struct picture height = filtered(color_node("in", photo), "'type': 'photo_height'");
    assert_near(mean_of(height, 0), 0.5, 1e-3);
    assert_between(deviation_of(height, 0), 0, 1e-3);
}

TEST(cavity_and_detail_measure_against_the_blur)
{
    struct picture source = speckled(20, 15, 1), fine = less_blur(source, 2);
    const char *in = data_node("in", source);
    struct picture cavity = filtered(in, "'type': 'cavity', 'radius': 2, 'strength': 3");
    struct picture detail = filtered(in, "'type': 'high_pass', 'radius': 2, 'strength': 0.5");
    for (int i = 0; i < 20 * 15; i++) {
        assert_near(cavity.values[4 * i], exp(3 * fmin(fine.values[i], 0)), 1e-3);
        assert_near(detail.values[4 * i], 0.5 + 0.5 * fine.values[i], 1e-3);
    }
}

TEST(a_cut_follows_the_valley_and_closes)
{
    /* The valley of zeros leads from column 0 to column 5; a closed cut has room for 4 of its rows.
     */
    struct picture costs = new_picture(8, 6, 1);
    for (int i = 0; i < 8 * 6; i++)
        costs.values[i] = i % 8 == i / 8 ? 0 : 9;
    int columns[6];
    struct pt_cost_field field = {costs.values, 8, 6, 8};
    assert_ok(pt_cheapest_cut(&field, columns, err));
    int free_rows = 0;
    for (int row = 0; row < 6; row++) {
        assert_in_range(abs(columns[row] - columns[(row + 1) % 6]), 0, 1);
        free_rows += columns[row] == row;
    }
    assert_int_equal(free_rows, 4);
}

/* A cross-fade would leave 71% of the contrast half-way through the overlap. */
TEST(a_photo_is_made_to_tile_with_its_contrast_and_even_light)
{
    struct picture photo = snapshot();
    struct picture tile =
        channel_picture(filtered(color_node("in", photo), "'type': 'make_tileable'"), 0);
    assert_between(seam_over_steepest(photo), 5, 100);
    assert_between(seam_over_steepest(tile), 0, 1);
    struct picture fine = less_blur(tile, 4);
    double contrast = deviation_of(crop(fine, 30, 25, 100, 70), 0);
    for (int at = -24; at < 24; at += 8) {
        assert_between(deviation_of(crop(fine, at, 0, 8, HEIGHT), 0) / contrast, 0.85, 1.15);
        assert_between(deviation_of(crop(fine, 0, at, WIDTH, 8), 0) / contrast, 0.85, 1.15);
        assert_near(mean_of(crop(tile, at, 0, 8, HEIGHT), 0), mean_of(photo, 0), 0.015);
    }
}

/* Ghosts would show as greys between the only two that the image has. */
TEST(nothing_is_seen_twice_over)
{
    struct picture spots = crop(grain(WIDTH + 20, HEIGHT + 20), 0, 0, WIDTH, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        spots.values[i] = spots.values[i] > 0.5F ? 0.9F : 0.1F;
    struct picture tile = filtered(data_node("in", spots), "'type': 'make_tileable', 'flatten': 0");
    int ghosts = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        ghosts += fabsf(tile.values[4 * i] - 0.5F) < 0.15F;
    assert_between((double)ghosts / (WIDTH * HEIGHT), 0, 0.02);
    assert_between(seam_over_steepest(tile), 0, 1);
    assert_between(largest_difference(crop(channel_picture(tile, 0), 26, 20, 109, 80),
                                      crop(spots, 26, 20, 109, 80)),
                   0, 1e-4);
}

TEST(an_image_that_tiles_is_left_alone_unless_asked)
{
    struct picture source = grain(WIDTH, HEIGHT);
    const char *in = data_node("in", source);
    struct picture left = filtered(in, "'type': 'make_tileable'");
    struct picture cut = filtered(in, "'type': 'make_tileable', 'when': 'always'");
    assert_between(largest_difference(channel_picture(left, 0), source), 0, 1e-5);
    assert_between(largest_difference(channel_picture(cut, 0), source), 0.05, 1);
    assert_refused(check_preset("{'size': 7, 'nodes': {'a': {'type': 'noise'}, 'b': {'type':"
                                "'make_tileable', 'input': 'a'}}, 'outputs': [{'from': 'b',"
                                "'path': 'b.png'}]}"),
                   "needs 8 texels");
}

static void assert_maps_tile_and_line_up(void)
{
    static const char *const maps[] = {"color", "height", "normal", "cavity", "detail"};
    struct picture color = load_picture("material_color.png");
    struct picture fine = less_blur(channel_picture(color, color.channels / 2), 4);
    for (size_t i = 0; i < PT_COUNT(maps); i++) {
        struct picture map = load_picture(format("material_%s.png", maps[i]));
        assert_between(seam_over_steepest(map), 0, 1.1);
        if (!strcmp(maps[i], "normal"))
            continue;
        map = channel_picture(map, map.channels / 2);
        for (int side = 0; side < 4; side++) {
            int step = side % 2 ? 1 : -1;
            struct picture moved =
                crop(map, side < 2 ? step : 0, side < 2 ? 0 : step, map.width, map.height);
            assert_true(correlation(map, fine, 0) > correlation(moved, fine, 0));
        }
    }
}

TEST(the_preset_gives_maps_that_tile_and_line_up)
{
    assert_ok(bake_named("material", NULL));
    assert_maps_tile_and_line_up();
    save_picture("photo.png", snapshot(), 8);
    assert_ok(bake_named("material", "photo.path=photo.png", NULL));
    assert_maps_tile_and_line_up();
}

TEST(a_real_photo_becomes_a_tiling_material)
{
    const char *photo = data_path("heights/gravel.png");
    assert_between(seam_over_steepest(load_picture(photo)), 1.5, 100);
    assert_ok(bake_named("material", format("photo.path=%s", photo), NULL));
    assert_maps_tile_and_line_up();
}

RUN_TESTS(CASE(height_is_the_chosen_channel_high_passed_and_levelled),
          CASE(the_blur_falls_off_as_one_over_r), CASE(a_plain_photo_stays_flat),
          CASE(cavity_and_detail_measure_against_the_blur),
          CASE(a_cut_follows_the_valley_and_closes),
          CASE(a_photo_is_made_to_tile_with_its_contrast_and_even_light),
          CASE(nothing_is_seen_twice_over), CASE(an_image_that_tiles_is_left_alone_unless_asked),
          CASE(the_preset_gives_maps_that_tile_and_line_up),
          CASE(a_real_photo_becomes_a_tiling_material))
