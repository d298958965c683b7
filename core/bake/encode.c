#include "bake/encode.h"

#include "bake/blank.h"
#include "bake/bleed.h"
#include "formats/bitmaps/tga.h"
#include "formats/exr/exr.h"
#include "formats/jpeg/jpeg.h"
#include "formats/png/png.h"
#include "formats/webp/webp.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "the shader packs its words low byte first");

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
        .premultiplied = see_through && (encoding->premultiply || encoding->type == PT_FILE_JPEG),
        .measured = image->measured && !encoding->floats,
        .bleed = see_through && !encoding->premultiply && encoding->type != PT_FILE_JPEG &&
                 !image->verbatim,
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

static float clipped_share(const struct pt_pixels *pixels)
{
    const size_t count = (size_t)pixels->width * pixels->height;
    const uint32_t full = (1U << pixels->bits) - 1;
    size_t clipped = 0;
    for (size_t i = 0; i < count * pixels->channels; i += pixels->channels) {
        const uint32_t red = pt_pixels_get(pixels, i), green = pt_pixels_get(pixels, i + 1);
        clipped += !red || !green || red == full || green == full;
    }
    return (float)clipped / (float)count;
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
    packing->clipped = packing->measured ? clipped_share(pixels) : 0;
    packing->blank = pt_pixels_are_blank(pixels);
    return !packing->bleed || pt_bleed(pixels, err);
}

void pt_encoding_note(struct pt_encoding *encoding, const struct pt_packing *packing)
{
    encoding->shows |= !packing->blank;
    encoding->most_clipped = fmaxf(encoding->most_clipped, packing->clipped);
}

bool pt_encode_now(struct pt_graph *graph, struct pt_arena *arena, struct pt_encoding *encoding,
                   const struct pt_image *image, struct pt_packing *packing, struct pt_error *err)
{
    if (!pt_encode(graph, encoding, image, packing, err))
        return false;
    void *texels = pt_alloc(arena, pt_texture_bytes(encoding->packed), 1, err);
    bool ok = texels && pt_texture_read(encoding->packed, texels, err) &&
              pt_unpack(arena, packing, texels, err);
    pt_encoding_note(encoding, packing);
    pt_free(texels);
    return ok;
}

static bool write_webp(FILE *stream, const struct pt_pixels *pixels, int quality,
                       struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_webp webp;
    const bool ok = pt_webp_encode(&scratch, pixels, quality, &webp, err) &&
                    pt_webp_write(stream, &webp, 1, 0, err);
    pt_arena_clear(&scratch);
    return ok;
}

bool pt_packing_write(FILE *stream, const struct pt_encoding *encoding,
                      const struct pt_packing *packing, struct pt_pool *pool, struct pt_error *err)
{
    switch (encoding->type) {
    case PT_FILE_EXR:
        return pt_exr_write(stream, &packing->pixels, encoding->bits, err);
    case PT_FILE_TGA:
        return pt_tga_write(stream, &packing->pixels, err);
    case PT_FILE_JPEG:
        return pt_jpeg_write(stream, &packing->pixels, encoding->quality, err);
    case PT_FILE_WEBP:
        return write_webp(stream, &packing->pixels, encoding->quality, err);
    default:
        return pt_png_write(stream, &packing->pixels, packing->srgb, pool, err);
    }
}
