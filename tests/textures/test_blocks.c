/* Compressed textures and their containers. OpenImageIO and Mesa decode them. */
#include "filters/fixtures.h"

static uint32_t word_at(const char *path, size_t offset)
{
    const struct pt_file file = read_file(path);
    require(offset + 4 <= file.size, "%s is too short", path);
    return pt_file_number(&file, offset, 4);
}

static bool bake_from(const char *node, const char *outputs)
{
    return bake_preset(format("{'version': 1, 'nodes': {%s}, 'outputs': [%s]}", node, outputs));
}

static struct picture by_oiio(const char *arguments)
{
    assert_int_equal(
        shell(
            "oiiotool --no-autopremult %s --attrib oiio:UnassociatedAlpha 1 -d uint16 -o read.png",
            arguments)
            .status,
        0);
    return load_picture("read.png");
}

static struct picture by_mesa(const char *path)
{
    return picture_of(
        start_graph(format("'nodes': {'in': {'type': 'image', 'path': '%s', 'data': true}}", path)),
        "in");
}

/* Soft colours with some hard edges, at a size that is no multiple of 4. */
static struct picture painted(int channels)
{
    struct picture picture = new_picture(70, 45, channels);
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            for (int c = 0; c < channels; c++)
                pixel(picture, x, y)[c] =
                    (float)(0.45 + 0.25 * sin(0.05 * x * (c + 1) + 0.07 * y + c) +
                            0.2 * ((x + 2 * y) / 23 % 2));
    return picture;
}

static double decibels(struct picture a, struct picture b, int channels)
{
    double sum = 0;
    for (int c = 0; c < channels; c++)
        sum += pow(rms_difference(channel_picture(a, c), channel_picture(b, c)), 2);
    return -10 * log10(sum / channels);
}

TEST(each_compression_decodes_to_its_picture)
{
    static const struct {
        const char *name;
        int channels, block_bytes;
        double least;
    } cases[] = {{"bc1", 3, 8, 33},  {"bc3", 4, 16, 34}, {"bc4", 1, 8, 43},
                 {"bc5", 3, 16, 43}, {"bc7", 3, 16, 41}, {"bc7", 4, 16, 37}};
    for (size_t i = 0; i < PT_COUNT(cases); i++) {
        const struct picture in = painted(cases[i].channels);
        assert_ok(bake_from(
            data_node("in", in),
            format("{'from': 'in', 'path': 'a.dds', 'compression': '%s'}", cases[i].name)));
        assert_contains(said(), "multiples of 4");
        assert_int_equal(read_file("a.dds").size,
                         (i < 4 ? 128 : 148) + 18 * 12 * cases[i].block_bytes);
        const int held = i == 3 ? 2 : in.channels;
        assert_between(decibels(in, by_oiio("a.dds"), held), cases[i].least, 70);
        assert_between(decibels(in, by_mesa("a.dds"), held), cases[i].least, 70);
    }
}

TEST(bc6h_keeps_light_far_above_one)
{
    const struct picture in = painted(3);
    assert_ok(bake_from(format("%s, 'hot': {'type': 'blend', 'input': 'in', 'mode': 'multiply', "
                               "'color': [500, 500, 500]}",
                               color_node("in", in)),
                        "{'from': 'hot', 'path': 'a.dds', 'compression': 'bc6h'}"));
    const struct picture out = by_mesa("a.dds");
    double sum = 0;
    for (int i = 0; i < 3 * in.width * in.height; i++)
        sum += fabs(log(out.values[i / 3 * 4 + i % 3] / (500 * srgb_decoded(in.values[i]))));
    assert_between(sum / (3 * in.width * in.height), 0, 0.04);
}

TEST(colour_under_clear_alpha_spoils_nothing)
{
    struct picture in = speckled(32, 32, 4);
    for (int i = 0; i < 32 * 32; i++) {
        float *texel = pixel(in, i % 32, i / 32);
        if (texel[3] > 0.4F)
            memcpy(texel, (float[]){0.2F, 0.6F, 0.4F, 1}, 4 * sizeof(float));
        else
            texel[3] = 0;
    }
    for (int i = 0; i < 3; i++) {
        assert_ok(
            bake_from(data_node("in", in),
                      format("{'from': 'in', 'path': 'a.dds', 'compression': 'bc%c'}", "137"[i])));
        assert_between(largest_difference(premultiplied(in), premultiplied(by_mesa("a.dds"))), 0,
                       0.025);
    }
}

/* The numbers are those of DXGI_FORMAT and VkFormat. */
TEST(only_colour_is_flagged_srgb)
{
    enum { DXGI = 128, VULKAN = 12 };
    static const struct {
        const char *name;
        uint32_t dxgi, vulkan;
        bool has_srgb;
    } cases[] = {{"bc1", 71, 131, true},  {"bc3", 77, 137, true},  {"bc7", 98, 145, true},
                 {"bc4", 80, 139, false}, {"bc5", 83, 141, false}, {"bc6h", 95, 143, false}};
    for (size_t i = 0; i < 2 * PT_COUNT(cases); i++) {
        const bool color = i % 2, srgb = color && cases[i / 2].has_srgb;
        assert_ok(bake_from((color ? color_node : data_node)("in", speckled(8, 8, 3)),
                            format("{'from': 'in', 'path': 'a.dds', 'compression': '%s', 'dx10': "
                                   "true}, {'from': 'in', 'path': 'a.ktx2', 'compression': '%s'}",
                                   cases[i / 2].name, cases[i / 2].name)));
        assert_int_equal(word_at("a.dds", DXGI), cases[i / 2].dxgi + srgb);
        assert_int_equal(word_at("a.ktx2", VULKAN), cases[i / 2].vulkan + srgb);
        assert_int_equal(word_at("a.ktx2", word_at("a.ktx2", 48) + 12) >> 16 & 255,
                         srgb ? 2 : 1); /* the transfer function */
    }
}

/* A DDS runs through each face's levels, and a KTX2 through each level's faces. */
TEST(a_ktx2_holds_the_same_blocks_as_a_dds)
{
    static const size_t sizes[] = {64, 16, 16, 16}, face_size = 112;
    assert_ok(bake_from(
        color_node("in", speckled(48, 8, 3)),
        "{'from': 'in', 'path': 'a.dds', 'cube': true, 'mips': true, 'compression': 'bc7'},"
        "{'from': 'in', 'path': 'a.ktx2', 'cube': true, 'mips': true, 'compression': 'bc7'}"));
    const struct pt_file dds = read_file("a.dds"), ktx = read_file("a.ktx2");
    assert_true(word_at("a.ktx2", 20) == 8 && word_at("a.ktx2", 36) == 6 &&
                word_at("a.ktx2", 40) == 4);
    for (size_t level = 0, at = 148; level < 4; at += sizes[level++]) {
        const size_t start = word_at("a.ktx2", 80 + 24 * level);
        assert_true(start % 16 == 0 && word_at("a.ktx2", 88 + 24 * level) == 6 * sizes[level]);
        for (size_t face = 0; face < 6; face++)
            assert_memory_equal(ktx.data + start + face * sizes[level],
                                dds.data + at + face * face_size, sizes[level]);
    }
}

#ifdef PT_HAVE_ZSTD
#include <zstd.h>

TEST(zstd_loses_nothing)
{
    assert_ok(bake_from(
        color_node("in", painted(4)),
        "{'from': 'in', 'path': 'a.ktx2'}, {'from': 'in', 'path': 'z.ktx2', 'zstd': true}"));
    const size_t size = word_at("z.ktx2", 96);
    char *plain = allocate(size, 1);
    assert_true(word_at("z.ktx2", 44) == 2 && size == 70UL * 45 * 4);
    assert_int_equal(ZSTD_decompress(plain, size, read_file("z.ktx2").data + word_at("z.ktx2", 80),
                                     word_at("z.ktx2", 88)),
                     size);
    assert_memory_equal(plain, read_file("a.ktx2").data + word_at("a.ktx2", 80), size);
}
#else
TEST(zstd_loses_nothing)
{
    assert_refused(
        bake_from(color_node("in", painted(4)), "{'from': 'in', 'path': 'z.ktx2', 'zstd': true}"),
        "libzstd-dev");
}
#endif

TEST(a_ktx2_reads_as_the_dds_of_the_same_output)
{
    static const char *const forms[] = {"'compression': 'none'", "'bits': 16",
                                        "'compression': 'bc1'",  "'compression': 'bc3'",
                                        "'compression': 'bc4'",  "'compression': 'bc5'",
                                        "'compression': 'bc6h'", "'compression': 'bc7'"};
    for (size_t i = 0; i < 2 * PT_COUNT(forms); i++) {
        const char *output = format("{'from': 'in', 'mips': true, %s, %s 'path': ", forms[i / 2],
                                    i % 2 ? "'cube': true," : "");
        assert_ok(bake_from(data_node("in", i % 2 ? crop(painted(3), 0, 0, 48, 8) : painted(4)),
                            format("%s'a.dds'}, %s'a.ktx2'}", output, output)));
        assert_between(decibels(by_mesa("a.dds"), by_mesa("a.ktx2"), 3), 100, INFINITY);
    }
    const struct pt_file whole = read_file("a.ktx2");
    write_bytes("cut.ktx2", whole.data, whole.size - 1);
    assert_refused(
        bake_from("'in': {'type': 'image', 'path': 'cut.ktx2'}", "{'from': 'in', 'path': 'a.png'}"),
        "ends before");
    char *basis = pt_copy(arena, whole.data, whole.size, 1, err);
    basis[12] = 0;
    write_bytes("basis.ktx2", basis, whole.size);
    assert_refused(bake_from("'in': {'type': 'image', 'path': 'basis.ktx2'}",
                             "{'from': 'in', 'path': 'a.png'}"),
                   "is in Basis Universal");
}

TEST(a_ktx2_of_khronos_tools_is_read)
{
    const struct picture normals =
        by_mesa(data_path("assets/barnlamp/AnisotropyBarnLamp_normalbump.ktx2"));
    assert_int_equal(normals.width, 1024);
    for (int c = 0; c < 3; c++)
        assert_near(mean_of(normals, c), c < 2 ? 0.5 : 1, 0.01);
}

static double share_above(struct picture picture, float cutoff)
{
    int count = 0;
    for (int i = 0; i < picture.width * picture.height; i++)
        count += picture.values[4 * i + 3] >= cutoff;
    return (double)count / (picture.width * picture.height);
}

TEST(foliage_does_not_thin_with_distance)
{
    struct picture leaves = speckled(128, 128, 4);
    for (int i = 0; i < 128 * 128; i++)
        leaves.values[4 * i + 3] *= leaves.values[4 * i + 3];
    assert_ok(bake_from(color_node("in", leaves),
                        "{'from': 'in', 'path': 'kept.dds', 'mips': {'alpha_cutoff': 0.5}}, "
                        "{'from': 'in', 'path': 'thin.dds', 'mips': true}"));
    assert_between(share_above(by_oiio("thin.dds --selectmip 3"), 0.5F), 0, 0.05);
    for (int level = 1; level < 4; level++)
        assert_near(share_above(by_oiio(format("kept.dds --selectmip %d", level)), 0.5F),
                    1 - sqrt(0.5), 0.03);
}

/* A red frame, and then a green one. */
static bool bake_cells(int side, const char *output)
{
    write_text("cells.glsl", "void mainImage(out vec4 c, vec2 p) { c = iFrame == 0 ? vec4(1, 0, 0, "
                             "1) : vec4(0, 1, 0, 1); }");
    return bake_preset(format("{'version': 1, 'size': %d, 'frames': 2, 'nodes': {'in': {'type': "
                              "'shader', 'path': 'cells.glsl'}}, 'outputs': [{'from': 'in', %s}]}",
                              side, output));
}

static void assert_red_then_green(struct picture sheet, int width)
{
    assert_int_equal(sheet.width, width);
    for (int i = 0; i < width * sheet.height; i++)
        assert_near(pixel(sheet, i % width, i / width)[1], i % width >= width / 2, 0.01);
}

TEST(gutters_and_mips_never_mix_cells)
{
    assert_ok(
        bake_cells(12, "'path': 'a.dds', 'flipbook': {'columns': 2, 'gutter': 2}, 'mips': true"));
    for (int level = 0; level < 5; level++)
        assert_red_then_green(by_oiio(format("a.dds --selectmip %d", level)), 32 >> level);
    assert_int_equal(word_at("a.dds", 28), 5);
    assert_contains(read_file("a.json").data, "\"x\": 18");
    assert_ok(bake_cells(6, "'path': 'a.dds', 'flipbook': {'columns': 2}, 'mips': true"));
    assert_contains(said(), "halved only 1 times");
}

TEST(a_flipbook_can_be_an_array)
{
    assert_ok(bake_cells(4, "'path': 'a.ktx2', 'flipbook': {'array': true}}, {'from': 'in', "
                            "'path': 'b.dds', 'flipbook': {'array': true}"));
    const size_t start = word_at("a.ktx2", 80);
    assert_true(word_at("a.ktx2", 32) == 2 && word_at("b.dds", 140) == 2);
    assert_true(word_at("a.ktx2", start) == 0xff0000ff &&
                word_at("a.ktx2", start + 64) == 0xff00ff00);
    assert_int_equal(word_at("b.dds", 148 + 64), 0xff00ff00);
}

TEST(a_flipbook_of_a_file_has_no_dark_fringe)
{
    assert_ok(bake_from(color_node("in", listed(2, 1, 4, (float[]){1, 1, 1, 1, 0, 0, 0, 0})),
                        "{'from': 'in', 'path': 'a.png', 'flipbook': true}"));
    assert_memory_equal(pixel(load_picture("a.png"), 1, 0), ((float[]){1, 1, 1, 0}),
                        4 * sizeof(float));
}

TEST(options_must_suit_the_file)
{
    const char *in = color_node("in", speckled(4, 4, 4));
    assert_refused(bake_from(in, "{'from': 'in', 'path': 'a.png', 'compression': 'bc7'}"),
                   ".dds or .ktx2");
    assert_refused(
        bake_from(in, "{'from': 'in', 'path': 'a.dds', 'compression': 'bc7', 'bits': 16}"),
        "must be 8");
    assert_refused(bake_from(in, "{'from': 'in', 'path': 'a.png', 'flipbook': {'array': true}}"),
                   ".dds or .ktx2");
    assert_ok(bake_from(in, "{'from': 'in', 'path': 'a.dds', 'compression': 'bc4'}"));
    assert_contains(said(), "only red");
}

RUN_TESTS(CASE(each_compression_decodes_to_its_picture), CASE(bc6h_keeps_light_far_above_one),
          CASE(colour_under_clear_alpha_spoils_nothing), CASE(only_colour_is_flagged_srgb),
          CASE(a_ktx2_holds_the_same_blocks_as_a_dds), CASE(zstd_loses_nothing),
          CASE(a_ktx2_reads_as_the_dds_of_the_same_output), CASE(a_ktx2_of_khronos_tools_is_read),
          CASE(foliage_does_not_thin_with_distance), CASE(gutters_and_mips_never_mix_cells),
          CASE(a_flipbook_can_be_an_array), CASE(a_flipbook_of_a_file_has_no_dark_fringe),
          CASE(options_must_suit_the_file))
