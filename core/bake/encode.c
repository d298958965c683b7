#include "bake/encode.h"

#include "bake/blank.h"
#include "bake/bleed.h"
#include "formats/exr.h"
#include "formats/png/png.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "the shader packs its words low byte first");

const struct pt_param pt_encoding_params[] = {
    PT_INT(struct pt_encoding, bits, .absent = "8, or 16 in an EXR", .min = 8, .max = 32,
           .help = "bits to a channel: 8 or 16, or in an EXR 16 or 32"),
    PT_BOOL(struct pt_encoding, premultiply, .absent = "only in an EXR",
            .help = "multiply colour by alpha, in linear light"),
    PT_BOOL(struct pt_encoding, dither, .absent = "only mesh_maps' normals and height",
            .help = "hide the steps of 8 bits in a fine pattern"),
    PT_FLOAT(struct pt_encoding, motion_scale, .absent = "the most that the node can move",
             .min = 1e-6, .max = 100, .unit = "image widths a frame",
             .help = "of a motion port: the movement that full red or green stands for"),
    PT_CHOICE(struct pt_encoding, motion_green, .def = "\"up\"",
              .choices = PT_CHOICES("up", "down"),
              .help = "of a motion port: the direction that green stands for"),
    {0},
};

bool pt_encoding_complete(struct pt_encoding *encoding, const char *path,
                          const struct pt_given *given, struct pt_error *err)
{
    encoding->floats = pt_path_has_extension(path, ".exr");
    if (!pt_given_find(given, &encoding->premultiply))
        encoding->premultiply = encoding->floats;
    encoding->dither_given = pt_given_find(given, &encoding->dither);
    int fewest = encoding->floats ? 16 : 8;
    const struct pt_given *bits = pt_given_find(given, &encoding->bits);
    if (!bits)
        encoding->bits = fewest;
    else if (encoding->bits != fewest && encoding->bits != 2 * fewest)
        return pt_refuse(err, bits->place, "\"bits\" is %d, but must be %d or %d in a %s file",
                         encoding->bits, fewest, 2 * fewest, pt_path_extension(path));
    return !encoding->floats || pt_exr_available(err);
}

float pt_motion_scale(const struct pt_encoding *encoding, const struct pt_image *image,
                      const struct pt_clock *clock)
{
    if (encoding->motion_scale > 0)
        return encoding->motion_scale;
    return image->reach > 0 ? image->reach * (float)clock->steps_per_frame : 1;
}

/* A fragment costs more than the work on a texel does, so each packs a group of them into the words
 * of one texel of the target. A group need not fill it. */
struct grouping {
    int texels;
    size_t bytes, stride; /* that it holds, and that it takes */
};

static struct grouping grouping_of(const struct pt_pixels *pixels)
{
    enum { MOST_BYTES = 16, MOST_TEXELS = 4 };
    int texel_bytes = pixels->channels * pixels->bits / 8;
    int texels = PT_MIN(MOST_BYTES / texel_bytes, MOST_TEXELS);
    size_t bytes = (size_t)texels * texel_bytes;
    return (struct grouping){texels, bytes, bytes > 8 ? MOST_BYTES : bytes};
}

static bool make_target(struct pt_graph *graph, struct pt_encoding *encoding,
                        const struct pt_pixels *pixels, struct pt_error *err)
{
    static const enum pt_format formats[] = {PT_R32UI, PT_RG32UI, PT_RGBA32UI};
    struct grouping group = grouping_of(pixels);
    struct pt_texture_desc desc = {pt_divide_up(pixels->width, group.texels), pixels->height,
                                   .format = formats[group.stride / 8]};
    const struct pt_texture *old = encoding->packed;
    if (old && old->width == desc.width && old->height == desc.height && old->format == desc.format)
        return true;
    pt_free(encoding->packed);
    encoding->packed = pt_texture_create(graph->gpu, graph->gpu_arena, &desc, err);
    return encoding->packed != NULL;
}

struct pt_packing pt_packing_of(const struct pt_encoding *encoding, const struct pt_image *image)
{
    bool color = pt_image_is_color(image), see_through = color && pt_image_has_alpha(image);
    return (struct pt_packing){
        .pixels = {image->texture->width, image->texture->height, image->channels,
                   .bits = encoding->floats ? 32 : encoding->bits},
        .srgb = color && !encoding->floats,
        .premultiplied = see_through && encoding->premultiply,
        .bleed = see_through && !encoding->premultiply && !image->verbatim,
    };
}

/* The formats that nodes draw to are read as images, which is quicker. */
static const char *image_format(const struct pt_texture *texture)
{
    return texture->format == PT_RGBA32F  ? " FORMAT=rgba32f"
           : texture->format == PT_RGBA16 ? " FORMAT=rgba16"
           : texture->format == PT_R16    ? " FORMAT=r16 ONE_CHANNEL"
           : texture->format == PT_R32F   ? " FORMAT=r32f ONE_CHANNEL"
                                          : "";
}

bool pt_encode(struct pt_graph *graph, struct pt_encoding *encoding, const struct pt_image *image,
               struct pt_packing *packing, struct pt_error *err)
{
    static const char *const kinds[] = {"DATA", "LIGHT", "SRGB", "NORMAL", "MOTION"};
    *packing = pt_packing_of(encoding, image);
    const struct pt_pixels *pixels = &packing->pixels;
    const bool dithered = encoding->dither_given ? encoding->dither : image->dithered;
    char defines[128];
    snprintf(defines, sizeof defines, "%s CHANNELS=%d BITS=%d GROUP=%d%s%s%s%s", kinds[image->kind],
             image->channels, pixels->bits, grouping_of(pixels).texels,
             image_format(image->texture), packing->premultiplied ? " PREMULTIPLY" : "",
             encoding->fade > 0 ? " FADE" : "", dithered && pixels->bits == 8 ? " DITHER" : "");
    double gain =
        (double)graph->clock.steps_per_frame / pt_motion_scale(encoding, image, &graph->clock);
    return make_target(graph, encoding, &packing->pixels, err) &&
           pt_pass_run(graph->gpu,
                       &(struct pt_pass){
                           .shader = "bake/encode.frag",
                           .defines = defines,
                           .targets = {encoding->packed},
                           .bindings = PT_BINDINGS(
                               PT_TEXTURE("image", image->texture, PT_NEAREST),
                               PT_SET("size", pixels->width, pixels->height),
                               PT_SET("fade", encoding->fade),
                               PT_SET("motion_gain", gain,
                                      encoding->motion_green == PT_GREEN_UP ? -gain : gain)),
                       },
                       err);
}

/* Only three channels leave gaps. Each copy takes one along, and the next overwrites it. */
static void close_gaps(char *to, const char *from, size_t groups)
{
    enum { HELD = 12, TAKEN = 16 };
    for (size_t i = 0; i < groups; i++)
        memcpy(to + HELD * i, from + TAKEN * i, TAKEN);
}

bool pt_unpack(struct pt_arena *arena, struct pt_packing *packing, const void *texels,
               struct pt_error *err)
{
    struct pt_pixels *pixels = &packing->pixels;
    struct grouping group = grouping_of(pixels);
    size_t row_bytes = pt_pixels_row_bytes(pixels),
           groups = pt_divide_up(pixels->width, group.texels);
    if (!pt_reserve(arena, &pixels->data, row_bytes * pixels->height + group.stride, 1, err))
        return false;
    for (int y = 0; y < pixels->height; y++) {
        char *to = (char *)pixels->data + y * row_bytes;
        const char *from = (const char *)texels + y * groups * group.stride;
        if (group.bytes == group.stride)
            memcpy(to, from, row_bytes);
        else
            close_gaps(to, from, groups);
    }
    packing->blank = pt_pixels_are_blank(pixels);
    return !packing->bleed || pt_bleed(pixels, err);
}

bool pt_encode_now(struct pt_graph *graph, struct pt_arena *arena, struct pt_encoding *encoding,
                   const struct pt_image *image, struct pt_packing *packing, struct pt_error *err)
{
    if (!pt_encode(graph, encoding, image, packing, err))
        return false;
    void *texels = pt_alloc(arena, pt_texture_bytes(encoding->packed), 1, err);
    bool ok = texels && pt_texture_read(encoding->packed, texels, err) &&
              pt_unpack(arena, packing, texels, err);
    encoding->shows |= !packing->blank;
    pt_free(texels);
    return ok;
}

bool pt_packing_write(FILE *stream, const struct pt_encoding *encoding,
                      const struct pt_packing *packing, struct pt_pool *pool, struct pt_error *err)
{
    return encoding->floats ? pt_exr_write(stream, &packing->pixels, encoding->bits, err)
                            : pt_png_write(stream, &packing->pixels, packing->srgb, pool, err);
}
