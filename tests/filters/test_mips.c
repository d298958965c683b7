/* Mips, DDS files and cube maps. OpenImageIO judges the 8-bit DDS files. */
#include "filters/fixtures.h"

#include "base/half.h"
#include "base/vector.h"

static bool bake_outputs(const char *nodes, const char *outputs)
{
    return bake_preset(format("{'nodes': {%s}, 'outputs': [%s]}", nodes, outputs));
}

static struct picture load_level(const char *stem, int level)
{
    return load_picture(level ? format("%s_mip%d.png", stem, level) : format("%s.png", stem));
}

static void assert_same(struct picture a, struct picture b)
{
    assert_true(a.width == b.width && a.height == b.height);
    /* A DDS gives RGB an opaque alpha. */
    if (a.channels == 4 && b.channels == 3)
        assert_true(mean_of(a, 3) == 1);
    else
        assert_int_equal(a.channels, b.channels);
    for (int i = 0; i < b.channels; i++)
        assert_between(largest_difference(channel_picture(a, i), channel_picture(b, i)), 0, 0);
}

/* Without the attribute, oiiotool would divide colour by alpha on its way into a PNG. */
static const char SAVE[] = "--fullpixels --attrib oiio:UnassociatedAlpha 1 -o";

static void run_oiiotool(const char *arguments)
{
    struct outcome outcome = shell("oiiotool --no-autopremult %s", arguments);
    require(outcome.status == 0, "%s", outcome.errors);
}

TEST(odd_sizes_keep_the_mean)
{
    struct picture source = speckled(45, 13, 1);
    *pixel(source, 44, 12) = 1;
    assert_ok(bake_outputs(data_node("in", source),
                           "{'from': 'in', 'path': 'm.png', 'bits': 16, 'mips': true},"
                           "{'from': 'in', 'path': 'few.png', 'mips': {'levels': 2}}"));
    assert_same(load_level("m", 0), source);
    for (int level = 1; level < 6; level++) {
        struct picture mip = load_level("m", level);
        assert_true(mip.width == 45 >> level && mip.height == PT_MAX(13 >> level, 1));
        assert_near(mean_of(mip, 0), mean_of(source, 0), 1e-5);
    }
    assert_false(file_exists("m_mip6.png"));
    assert_true(file_exists("few_mip1.png") && !file_exists("few_mip2.png"));
}

TEST(colour_is_averaged_in_linear_light_and_by_alpha)
{
    struct picture source =
        listed(2, 2, 4, (float[]){1, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0});
    assert_ok(bake_outputs(color_node("in", source),
                           "{'from': 'in', 'path': 'm.png', 'bits': 16, 'mips': true}"));
    const float *texel = load_level("m", 1).values;
    assert_near(srgb_decoded(texel[0]), 0.5, 1e-4);
    assert_near(texel[1], 0, 1e-6);
    assert_near(texel[3], 0.5, 1e-4);
}

TEST(openimageio_reads_every_level_of_every_layout)
{
    const char *arguments = "";
    for (int channels = 1; channels <= 4; channels++) {
        assert_ok(bake_outputs(data_node("in", speckled(11, 6, channels)),
                               format("{'from': 'in', 'path': 'c%d.png', 'mips': true},"
                                      "{'from': 'in', 'path': 'c%d.dds', 'mips': true},"
                                      "{'from': 'in', 'path': 'plain.dds'}",
                                      channels, channels)));
        for (int level = 0; level < 4; level++)
            arguments = format("%s c%d.dds --selectmip %d %s read%d_%d.png", arguments, channels,
                               level, SAVE, channels, level);
    }
    run_oiiotool(format("%s plain.dds %s plain.png", arguments, SAVE));
    for (int channels = 1; channels <= 4; channels++)
        for (int level = 0; level < 4; level++)
            assert_same(load_picture(format("read%d_%d.png", channels, level)),
                        load_level(format("c%d", channels), level));
    assert_between(largest_difference(load_picture("plain.png"), speckled(11, 6, 4)), 0,
                   0.51 / 255);
    assert_int_equal(read_file("plain.dds").size, 128 + 11 * 6 * 4);
}

/* OpenImageIO stacks the faces. Version 2.4 gives a cube's lower levels the size of the level
 * above, but each face's texels still come first in its share. */
static struct picture read_face(const char *path, int face, int side)
{
    struct picture stack = load_picture(path);
    return listed(side, side, stack.channels, pixel(stack, 0, face * stack.width));
}

TEST(a_cube_keeps_its_faces_apart_and_upright)
{
    static const char *const faces[] = {"px", "nx", "py", "ny", "pz", "nz"};
    struct picture row = speckled(6 * 5, 5, 3);
    assert_ok(bake_outputs(data_node("in", row),
                           "{'from': 'in', 'path': 'sky.png', 'cube': true, 'mips': true},"
                           "{'from': 'in', 'path': 'sky.dds', 'mips': true, 'cube': true},"
                           "{'from': 'in', 'path': 'top.dds', 'cube': true, 'mips': false}"));
    run_oiiotool(format(
        "top.dds %s top.png sky.dds --selectmip 0 %s read0.png sky.dds --selectmip 1 %s read1.png",
        SAVE, SAVE, SAVE));
    assert_same(load_picture("top.png"), load_picture("read0.png"));
    assert_int_equal(read_file("sky.dds").size, 128 + 6 * 4 * (5 * 5 + 2 * 2 + 1));
    for (int face = 0; face < 6; face++) {
        const char *stem = format("sky_%s", faces[face]);
        struct picture source = crop(row, 5 * face, 0, 5, 5);
        assert_between(largest_difference(load_level(stem, 0), source), 0, 0.51 / 255);
        assert_near(load_level(stem, 2).values[0], mean_of(source, 0), 0.51 / 255);
        assert_same(read_face("read0.png", face, 5), load_level(stem, 0));
        assert_same(read_face("read1.png", face, 2), load_level(stem, 1));
    }
}

static unsigned number_at(struct pt_file file, size_t offset, int bytes)
{
    unsigned number = 0;
    while (bytes--)
        number = number << 8 | (unsigned char)file.data[offset + bytes];
    return number;
}

TEST(a_half_float_dds_holds_unclamped_linear_light)
{
    assert_ok(bake_outputs(
        format(
            "%s, 'hot': {'type': 'blend', 'input': 'in', 'mode': 'multiply', 'color': [4, 2, 1]}",
            color_node("in", listed(2, 1, 1, (float[]){1, 0}))),
        "{'from': 'hot', 'path': 'hot.dds', 'bits': 16, 'mips': true}"));
    static const unsigned halves[] = {0x4400, 0x4000, 0x3c00, 0x3c00, 0,      0,
                                      0,      0x3c00, 0x4000, 0x3c00, 0x3800, 0x3c00};
    struct pt_file file = read_file("hot.dds");
    assert_int_equal(file.size, 128 + 2 * PT_COUNT(halves));
    assert_int_equal(number_at(file, 28, 4), 2);   /* dwMipMapCount */
    assert_int_equal(number_at(file, 84, 4), 113); /* D3DFMT_A16B16G16R16F */
    for (size_t i = 0; i < PT_COUNT(halves); i++)
        assert_int_equal(number_at(file, 128 + 2 * i, 2), halves[i]);
}

TEST(halves_round_to_even_and_stay_finite)
{
    float floats[] = {-2, 1 + 0x1p-11F, 1 + 0x3p-11F, 0x1p-24F, 0x1.ffep-15F, 1e9F, -INFINITY};
    static const unsigned halves[] = {0xc000, 0x3c00, 0x3c02, 1, 0x400, 0x7bff, 0xfbff};
    for (size_t i = 0; i < PT_COUNT(halves); i++)
        assert_int_equal(pt_half_of(floats[i]), halves[i]);
}

/* Two normals, 30 degrees to either side, average to a length of cos 30. */
TEST(normals_are_written_unit_short_or_as_roughness)
{
    float z = 0.5F + sqrtf(3) / 4;
    assert_ok(bake_outputs(
        format("%s, 'rough': {'type': 'pack', 'input': 'in', 'alpha': 'in', 'alpha_from': 'red'}",
               color_node("in", listed(2, 1, 3, (float[]){0.25F, 0.5F, z, 0.75F, 0.5F, z}))),
        "{'from': 'in', 'path': 'unit.png', 'bits': 16, 'mips': {'normals': 'unit'}},"
        "{'from': 'in', 'path': 'short.png', 'bits': 16, 'mips': {'normals': 'toksvig'}},"
        "{'from': 'in', 'path': 'r.png', 'bits': 16, 'mips': {'normals': 'roughness', 'roughness': "
        "0.5}},"
        "{'from': 'rough', 'path': 'map.png', 'bits': 16, 'mips': {'normals': 'roughness'}}"));
    assert_near(decode_normal(load_level("unit", 1).values, (double[3]){0}), 1, 1e-4);
    assert_near(decode_normal(load_level("short", 1).values, (double[3]){0}), sqrt(3) / 2, 1e-4);
    double power = 2 / pow(0.5, 4) - 2, factor = 1 / (1 + power * (2 / sqrt(3) - 1));
    assert_near(load_level("r", 0).values[0], 0.5, 1e-4);
    assert_near(load_level("r", 1).values[0], pow(2 / (factor * power + 2), 0.25), 1e-4);
    assert_near(load_level("map", 0).values[0], 0.25, 1e-4);
    assert_near(load_level("map", 0).values[1], 0.75, 1e-4);
}

static double along(const double normal[3], double tilt)
{
    return fmax(normal[0] * sin(tilt) + normal[2] * cos(tilt), 0);
}

static double highlight(const float *encoded, double tilt, double power)
{
    double normal[3], length = decode_normal(encoded, normal);
    return pow(along(normal, tilt) / length, power);
}

static double look_up(struct picture table, const float *encoded, double tilt)
{
    double normal[3], length = decode_normal(encoded, normal), sum = 0;
    double x = fmin(along(normal, tilt), 1) * 127, y = fmin(length * length, 1) * 127;
    for (int i = 0; i < 4; i++) {
        int column = (int)x + i % 2, row = (int)y + i / 2;
        sum += (1 - fabs(column - x)) * (1 - fabs(row - y)) * *pixel(table, column, row);
    }
    return sum;
}

TEST(toksvig_and_roughness_mips_are_nearer_the_truth_than_unit_normals)
{
    enum { LEVEL = 3, BLOCK = 1 << LEVEL, SIDE = 64 / BLOCK, POWER = 30 };
    assert_ok(bake_outputs(
        format("%s, 'n': {'type': 'normal_map', 'input': 'h', 'strength': 1},"
               "'table': {'type': 'toksvig_table', 'power': 30}",
               data_node("h", speckled(64, 64, 1))),
        "{'from': 'n', 'path': 'unit.png', 'bits': 16, 'mips': true},"
        "{'from': 'n', 'path': 'short.png', 'bits': 16, 'mips': {'normals': 'toksvig'}},"
        "{'from': 'n', 'path': 'r.png', 'bits': 16, 'mips': {'normals': 'roughness', 'roughness': "
        "0.5}},"
        "{'from': 'table', 'path': 'table.png', 'bits': 16}"));
    struct picture full = load_level("unit", 0), unit = load_level("unit", LEVEL);
    struct picture shortened = load_level("short", LEVEL), rough = load_level("r", LEVEL);
    struct picture table = load_picture("table.png");
    double errors[3] = {0};
    for (int i = 0; i < 8 * SIDE * SIDE; i++) {
        int x = i % SIDE, y = i / SIDE % SIDE, light = i / (SIDE * SIDE);
        double tilt = 0.1 * light, truth = 0, power = 2 / pow(*pixel(rough, x, y), 4) - 2;
        for (int j = 0; j < BLOCK * BLOCK; j++)
            truth +=
                highlight(pixel(full, x * BLOCK + j % BLOCK, y * BLOCK + j / BLOCK), tilt, POWER) /
                (BLOCK * BLOCK);
        errors[0] += pow(highlight(pixel(unit, x, y), tilt, POWER) - truth, 2);
        errors[1] += pow(look_up(table, pixel(shortened, x, y), tilt) - truth, 2);
        errors[2] += pow(power / POWER * highlight(pixel(unit, x, y), tilt, power) - truth, 2);
    }

    assert_between(sqrt(errors[1] / errors[0]), 0, 0.2);
    assert_between(sqrt(errors[2] / errors[0]), 0, 0.2);
}

TEST(the_preset_holds_a_table_with_exact_limits)
{
    assert_ok(bake_named("toksvig", "size=64", NULL));
    assert_true(file_exists("toksvig_short/normal_mip6.png") &&
                file_exists("toksvig_roughness.dds"));
    struct picture table = load_picture("toksvig_table.png");
    assert_true(table.width == 128 && table.height == 128);
    for (int x = 0; x < 128; x++) {
        assert_true(*pixel(table, x, 0) == 0);
        assert_near(*pixel(table, x, 127), pow(x / 127.0, 32), 1.0 / 65535);
    }
}

TEST(nothing_mixes_the_faces_of_a_cube)
{
    const char *nodes = "'light': {'type': 'light_cube', 'resolution': 4}, 'grey': {'type': "
                        "'grayscale', 'input': 'light'}, 'soft': {'type': 'blur', 'input': 'grey'}";
    assert_refused(bake_outputs(nodes, "{'from': 'soft', 'path': 'a.png'}"), "would mix its faces");
    assert_refused(bake_outputs(nodes, "{'from': 'grey', 'path': 'a.png', 'mips': true}"),
                   "add \"cube\": true");
}

TEST(mistakes_are_refused)
{
    const char *in = data_node("in", speckled(4, 4, 1));
    assert_refused(bake_outputs(in, "{'from': 'in', 'path': 'a.dds', 'cube': true}"),
                   "six square faces");
    assert_refused(bake_outputs(in, "{'from': 'in', 'path': 'a.dds', 'mips': {'normals': 'unit'}}"),
                   "no normal map");
    assert_refused(bake_outputs(in, "{'from': 'in', 'path': 'a.dds', 'mips': {'roughness': 1}}"),
                   "only in a roughness map");
    assert_false(file_exists("a.dds"));
    assert_refused(
        bake_outputs(
            in,
            "{'from': 'in', 'path': 'a.png', 'mips': true}, {'from': 'in', 'path': 'a_mip2.png'}"),
        "a_mip2.png");
}

RUN_TESTS(CASE(odd_sizes_keep_the_mean), CASE(colour_is_averaged_in_linear_light_and_by_alpha),
          CASE(openimageio_reads_every_level_of_every_layout),
          CASE(a_cube_keeps_its_faces_apart_and_upright),
          CASE(a_half_float_dds_holds_unclamped_linear_light),
          CASE(halves_round_to_even_and_stay_finite),
          CASE(normals_are_written_unit_short_or_as_roughness),
          CASE(toksvig_and_roughness_mips_are_nearer_the_truth_than_unit_normals),
          CASE(the_preset_holds_a_table_with_exact_limits), CASE(nothing_mixes_the_faces_of_a_cube),
          CASE(mistakes_are_refused))
