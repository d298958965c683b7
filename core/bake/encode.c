#include "bake/encode.h"

#include "bake/bleed.h"
#include "formats/exr.h"
#include "formats/png.h"

#include <string.h>

const struct pt_param pt_encoding_params[] = {
    PT_INT(struct pt_encoding, bits, .absent = "8, or 16 in an EXR", .min = 8, .max = 32,
           .help = "bits to a channel: 8 or 16, or in an EXR 16 or 32"),
    PT_BOOL(struct pt_encoding, premultiply, .absent = "only in an EXR",
            .help = "multiply colour by alpha, in linear light"),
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

/* Three channels travel as four, since GL need not be able to draw to three. */
static int packed_channels(const struct pt_pixels *pixels)
{
    return pixels->channels == 3 ? 4 : pixels->channels;
}

static bool make_target(struct pt_graph *graph, struct pt_encoding *encoding,
                        const struct pt_pixels *pixels, struct pt_error *err)
{
    static const enum pt_format formats[3][3] = {
        {PT_R8, PT_RG8, PT_RGBA8}, {PT_R16, PT_RG16, PT_RGBA16}, {PT_R32F, PT_RG32F, PT_RGBA32F}};
    struct pt_texture_desc desc = {pixels->width, pixels->height,
                                   .format =
                                       formats[pixels->bits / 16][packed_channels(pixels) / 2]};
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

bool pt_encode(struct pt_graph *graph, struct pt_encoding *encoding, const struct pt_image *image,
               struct pt_packing *packing, struct pt_error *err)
{
    static const char *const kinds[] = {"DATA", "LIGHT", "SRGB", "NORMAL", "MOTION"};
    *packing = pt_packing_of(encoding, image);
    char defines[96];
    snprintf(defines, sizeof defines, "%s CHANNELS=%d%s%s%s", kinds[image->kind], image->channels,
             encoding->floats ? " FLOATS" : "", packing->premultiplied ? " PREMULTIPLY" : "",
             encoding->fade > 0 ? " FADE" : "");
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
                               PT_SET("fade", encoding->fade),
                               PT_SET("motion_gain", gain,
                                      encoding->motion_green == PT_GREEN_UP ? -gain : gain)),
                       },
                       err);
}

/* Inlined for each size, so that the copies become plain moves. Each copies a whole texel, and the
 * next one overwrites the channel too many. */
static inline void drop_alpha(char *to, const char *from, size_t count, size_t channel_bytes)
{
    for (size_t i = 0; i < count; i++)
        memcpy(to + 3 * channel_bytes * i, from + 4 * channel_bytes * i, 4 * channel_bytes);
}

bool pt_unpack(struct pt_arena *arena, struct pt_packing *packing, const void *texels,
               struct pt_error *err)
{
    struct pt_pixels *pixels = &packing->pixels;
    size_t bytes = pt_pixels_row_bytes(pixels) * pixels->height;
    size_t count = (size_t)pixels->width * pixels->height;
    if (!pt_reserve(arena, &pixels->data, bytes + sizeof(float), 1, err))
        return false;
    if (pixels->channels != 3)
        memcpy(pixels->data, texels, bytes);
    else if (pixels->bits == 8)
        drop_alpha(pixels->data, texels, count, 1);
    else if (pixels->bits == 16)
        drop_alpha(pixels->data, texels, count, 2);
    else
        drop_alpha(pixels->data, texels, count, 4);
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
    pt_free(texels);
    return ok;
}

bool pt_packing_write(FILE *stream, const struct pt_encoding *encoding,
                      const struct pt_packing *packing, struct pt_pool *pool, struct pt_error *err)
{
    return encoding->floats ? pt_exr_write(stream, &packing->pixels, encoding->bits, err)
                            : pt_png_write(stream, &packing->pixels, packing->srgb, pool, err);
}
