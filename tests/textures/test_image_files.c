/* Images as ImageMagick and OpenImageIO write them. Each should give the picture that it was made
 * from. */
#include "filters/fixtures.h"
#include "formats/image_file.h"
#include "formats/png/chunk.h"
#include "formats/png/png.h"

static void run(const char *command)
{
    const struct outcome outcome = shell("%s", command);
    require(!outcome.status, "%s: %s", command, outcome.errors);
}

/* rgb.png, rgba.png, grey.png and few.png, which has 12 colours. */
static void make_sources(void)
{
    struct picture picture = speckled(37, 22, 4);
    for (int i = 0; i < 37 * 22; i++)
        picture.values[4 * i + 3] = 0.5F + 0.5F * picture.values[4 * i + 3];
    save_picture("rgba.png", picture, 8);
    run("convert rgba.png -alpha off +write PNG24:rgb.png \\( +clone -colorspace gray -depth 8 "
        "+write grey.png +delete \\) -colors 12 PNG8:few.png");
}

static bool bake_file(const char *path, const char *members)
{
    return bake_preset(format("{'version': 1, 'nodes': {'in': {'type': 'image', 'path': '%s'%s}}, "
                              "'outputs': [{'from': 'in', 'path': 'out.png', 'bits': 16}]}",
                              path, members));
}

static float channel_at(struct picture picture, int x, int y, int c)
{
    return c == 3 ? (picture.channels % 2 ? 1 : pixel(picture, x, y)[picture.channels - 1])
                  : pixel(picture, x, y)[picture.channels > 2 ? c : 0];
}

static void assert_shows(const char *path, const char *source, double levels)
{
    assert_ok(bake_file(path, ""));
    const struct picture out = load_picture("out.png"), in = load_picture(source);
    require(out.width == in.width && out.height == in.height, "%s is %d x %d", path, out.width,
            out.height);
    for (int i = 0; i < 4 * in.width * in.height; i++) {
        const int x = i / 4 % in.width, y = i / 4 / in.width;
        const double miss = 255 * fabsf(channel_at(out, x, y, i % 4) - channel_at(in, x, y, i % 4));
        require(miss <= levels, "%s is %g levels off at %d, %d", path, miss, x, y);
    }
}

static void assert_cut_is_refused(const char *path)
{
    struct pt_file file = read_file(path);
    file.size = file.size / 3;
    require(!pt_image_file_decode(arena, &file, &(struct pt_decoded){0}, err),
            "a third of %s is accepted", path);
    assert_int_equal(err->status, PT_BAD_INPUT);
}

struct form {
    const char *source, *options, *path;
    double levels;
};

static void try_forms(const char *command, const struct form *forms, size_t count)
{
    make_sources();
    for (const struct form *form = forms; form < forms + count; form++) {
        const char *colon = strchr(form->path, ':'), *path = colon ? colon + 1 : form->path;
        run(format("%s %s.png %s %s", command, form->source, form->options, form->path));
        const char *unnamed = format("form_%td", form - forms);
        assert_int_equal(rename(path, unnamed), 0);
        assert_shows(unnamed, format("%s.png", form->source), form->levels + 0.01);
        assert_cut_is_refused(unnamed);
    }
}

#define FORM(from, how, to, off)                                          \
    {                                                                     \
        .source = (from), .options = (how), .path = (to), .levels = (off) \
    }

TEST(what_imagemagick_writes)
{
    static const struct form forms[] = {
        FORM("rgba", "-define dds:compression=none", "a.dds", 0),
        FORM("rgb", "-define dds:compression=none", "a.dds", 0),
#ifdef PT_HAVE_STB
        FORM("rgba", "-orient top-left", "a.tga", 0),
        FORM("few", "-orient top-left -compress rle", "a.tga", 0),
        FORM("grey", "-orient top-left", "a.tga", 0),
        FORM("rgba", "", "a.bmp", 0),
        FORM("rgb", "", "BMP2:a.bmp", 0),
        FORM("grey", "-compress rle", "BMP3:a.bmp", 0),
        FORM("few", "", "a.bmp", 0),
#endif
#ifdef PT_HAVE_TIFF
        FORM("rgba", "-compress lzw", "a.tif", 0),
        FORM("rgb", "-depth 16 -define tiff:endian=msb -interlace plane", "a.tif", 0),
        FORM("rgba", "-define tiff:tile-geometry=16x16", "TIFF64:a.tif", 0),
        FORM("few", "-type palette", "a.tif", 0),
        FORM("grey", "-depth 12", "a.tif", 0.1),
        FORM("rgb", "-colorspace cmyk -depth 16", "a.tif", 0.1),
#endif
#ifdef PT_HAVE_WEBP
        FORM("rgba", "-define webp:lossless=true", "a.webp", 0),
#endif
    };
    try_forms("convert", forms, PT_COUNT(forms));
}

TEST(what_oiiotool_writes)
{
#define LIGHT "--colorconvert:unpremult=0 sRGB linear --premult "
    static const struct form forms[] = {
        FORM("rgb", "-d uint16 -o", "a.png", 0),
#ifdef PT_HAVE_OPENEXR
        FORM("rgba", LIGHT "-d half --compression piz -o", "a.exr", 0.3),
        FORM("rgba", LIGHT "-d float --tile 16 16 -o", "a.exr", 0.01),
        FORM("rgb", LIGHT "--compression dwaa:1 -o", "a.exr", 3),
        FORM("grey", LIGHT "-o", "a.exr", 0.2),
        FORM("rgb",
             LIGHT
             "--ch Albedo.R=B,Albedo.G=R,View.Combined.R=R,View.Combined.G=G,View.Combined.B=B -o",
             "a.exr", 0.2),
#endif
#ifdef PT_HAVE_TIFF
        FORM("rgba", LIGHT "-d float -o", "a.tif", 0.01),
        FORM("rgba", "--premult --attrib oiio:UnassociatedAlpha 0 -d uint16 -o", "a.tif", 0.1),
        FORM("rgb", LIGHT "-d half --attrib tiff:half 1 --planarconfig separate -o", "a.tif", 0.2),
#endif
#ifdef PT_HAVE_STB
        FORM("rgb", "-o", "a.tga", 0),
        FORM("rgb", "-o", "a.bmp", 0),
        FORM("grey", "--ch 0,0,0 " LIGHT "-o", "a.hdr", 1),
#endif
    };
    try_forms("oiiotool --no-autopremult", forms, PT_COUNT(forms));
}

#if defined PT_HAVE_OPENEXR && defined PT_HAVE_STB && defined PT_HAVE_TIFF

/* Under an even sky, a white surface is as bright as the sky. */
TEST(floats_keep_their_range_and_light_a_cube)
{
    run("oiiotool --pattern constant:color=64,4,0.5 32x16 3 -d float -o sky.exr -o sky.hdr -o "
        "sky.tif");
    for (int i = 0; i < 3; i++) {
        struct pt_graph *graph =
            start_graph(format("'nodes': {'sky': {'type': 'image', 'path': 'sky.%s'}, 'cube': "
                               "{'type': 'light_cube', 'input': 'sky', 'resolution': 4}}",
                               (const char *[]){"exr", "hdr", "tif"}[i]));
        assert_near(mean_of(picture_of(graph, "cube.diffuse"), 0), 64, 1);
        assert_near(mean_of(picture_of(graph, "cube.diffuse"), 1), 4, 0.3);
    }
}

TEST(float_heights_are_not_bent)
{
    save_picture("h.png", speckled(16, 16, 1), 16);
    run("oiiotool h.png -d float --ch 0,0,0 -o h.exr");
#define RELIEF(file)                                   \
    "'nodes': {'in': {'type': 'image', 'path': '" file \
    "'}, 'n': {'type': 'normal_map', 'input': 'in'}}"
    const struct picture from_png = picture_of(start_graph(RELIEF("h.png")), "n");
    assert_near(largest_difference(from_png, picture_of(start_graph(RELIEF("h.exr")), "n")), 0,
                1e-4);
    assert_ok(bake_file("h.exr", ""));
    assert_contains(said(), "set \"data\": true");
    assert_ok(bake_file("h.exr", ", 'data': true"));
    assert_near(
        largest_difference(channel_picture(load_picture("out.png"), 0), load_picture("h.png")), 0,
        1e-6);
}

TEST(an_exr_shows_its_display_window)
{
    run("oiiotool --pattern constant:color=1,1,1,1 4x4+6-1 4 --fullsize 8x6+0+0 -o part.exr");
    assert_ok(bake_file("part.exr", ""));
    const struct picture out = load_picture("out.png");
    assert_true(out.width == 8 && out.height == 6 && pixel(out, 6, 2)[3] == 1);
    assert_near(mean_of(out, 3), 6.0 / 48, 1e-6);
}

TEST(what_cannot_be_honoured_is_named)
{
    make_sources();
    run("convert rgb.png -colorspace lab lab.tif && convert rgb.png grey.png pages.tif &&"
        "oiiotool --create 16385x1 3 -o wide.exr -o wide.tif -o wide.tga -o wide.bmp -o wide.hdr");
    assert_refused(bake_file("lab.tif", ""), "Lab");
    for (int i = 0; i < 5; i++)
        assert_refused(
            bake_file(format("wide.%s", (const char *[]){"exr", "tif", "tga", "bmp", "hdr"}[i]),
                      ""),
            "16385 x 1");
    assert_ok(bake_file("pages.tif", ""));
    assert_contains(said(), "only the first");
    write_text("gamma.hdr",
               "#?RADIANCE\nGAMMA=0.4545\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\x40\x20\x10\x80");
    assert_ok(bake_file("gamma.hdr", ""));
    assert_contains(said(), "gamma");
}

#define FLOAT_CASES                                                                   \
    CASE(floats_keep_their_range_and_light_a_cube), CASE(float_heights_are_not_bent), \
        CASE(an_exr_shows_its_display_window), CASE(what_cannot_be_honoured_is_named),
#else
#define FLOAT_CASES
#endif

TEST(raw_heights_come_in_either_byte_order)
{
    run("convert -size 64x64 radial-gradient: -evaluate multiply 0.913 -depth 16 +write square.png "
        "-endian lsb +write gray:little.r16 -endian msb +write gray:big.raw "
        "-resize 128x32! +write wide.png -endian lsb gray:wide.r16; head -c 5001 little.r16 "
        ">cut.r16");
    assert_shows("little.r16", "square.png", 0);
    assert_shows("big.raw", "square.png", 0);
    assert_refused(bake_file("wide.r16", ""), "128 x 32");
    assert_refused(bake_file("cut.r16", ""), "5001 bytes");
    assert_ok(bake_file("wide.r16", ", 'raw_width': 128"));
    assert_near(largest_difference(load_picture("out.png"), load_picture("wide.png")), 0, 0);
}

TEST(a_pngs_exif_turns_it_upright)
{
    make_sources();
    static const char exif[] = "MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0";
    const struct pt_file plain = read_file("rgba.png");
    FILE *stream = fopen("turned.png", "wb");
    require(stream, "cannot write");
    fwrite(plain.data, 33, 1, stream);
    const bool ok = pt_png_write_chunk(stream, "eXIf", NULL, exif, sizeof exif, err);
    fwrite(plain.data + 33, plain.size - 33, 1, stream);
    assert_ok(!fclose(stream) && ok);
    run("convert rgba.png -rotate 90 upright.png");
    assert_shows("turned.png", "upright.png", 0.01);
}

/* ImageMagick reads them back. */
TEST(tga_jpeg_and_webp_are_written)
{
    static const struct form forms[] = {
        FORM("rgba", "", "o.tga", 0),
        FORM("grey", "", "o.tga", 0),
#ifdef PT_HAVE_JPEG
        FORM("rgb", ", 'quality': 100", "o.jpg", 5),
        FORM("grey", ", 'quality': 100", "o.jpg", 2),
#endif
#ifdef PT_HAVE_WEBP
        FORM("rgba", ", 'quality': 100", "o.webp", 0),
        FORM("grey", ", 'quality': 100", "o.webp", 0),
#endif
    };
    make_sources();
    for (const struct form *form = forms; form < forms + PT_COUNT(forms); form++) {
        assert_ok(bake_preset(format("{'version': 1, 'nodes': {'in': {'type': 'image', 'path': "
                                     "'%s.png'}}, 'outputs': [{'from': 'in', 'path': '%s'%s}]}",
                                     form->source, form->path, form->options)));
        run(format("convert %s -auto-orient back.png", form->path));
        assert_shows("back.png", format("%s.png", form->source), form->levels + 0.01);
    }
}

TEST(a_gradient_is_small_and_still_known_as_ours)
{
    struct picture ramp = new_picture(256, 256, 3);
    for (int i = 0; i < 3 * 256 * 256; i++)
        ramp.values[i] = (float)((i / 3 % 256 + i / 3 / 256) >> 1) / 255;
    save_picture("ours.png", ramp, 8);
    run("convert ours.png -quality 94 PNG24:theirs.png");
    assert_between((double)read_file("ours.png").size / (double)read_file("theirs.png").size, 0, 2);
    const struct pt_file ours = read_file("ours.png");
    assert_true(pt_png_is_ours(&ours));
}

RUN_TESTS(CASE(what_imagemagick_writes), CASE(what_oiiotool_writes),
          FLOAT_CASES CASE(raw_heights_come_in_either_byte_order),
          CASE(a_pngs_exif_turns_it_upright), CASE(tga_jpeg_and_webp_are_written),
          CASE(a_gradient_is_small_and_still_known_as_ours))
