#include "report/thumbnail.h"

#include "base/replace.h"
#include "base/srgb.h"
#include "formats/png/png.h"
#include "formats/webp/webp.h"

#include <string.h>

enum { MOST_TAPS = 4, WEBP_QUALITY = 80 };

bool pt_thumbnail_create(struct pt_arena *arena, int width, int height, int frames, int side,
                         struct pt_thumbnail *thumbnail, struct pt_error *err)
{
    const double scale = fmin((double)side / PT_MAX(width, height), 1);
    const int cell[] = {PT_MAX((int)lround(scale * width), 1),
                        PT_MAX((int)lround(scale * height), 1)},
              columns = (int)ceil(sqrt(frames));
    *thumbnail = (struct pt_thumbnail){.cell = {cell[0], cell[1]},
                                       .columns = columns,
                                       .frames = frames,
                                       .pixels = {.width = cell[0] * columns,
                                                  .height = cell[1] * pt_divide_up(frames, columns),
                                                  .channels = 4,
                                                  .bits = 8}};
    struct pt_pixels *pixels = &thumbnail->pixels;
    return (pixels->data = pt_alloc(arena, pixels->height, pt_pixels_row_bytes(pixels), err)) !=
           NULL;
}

struct pt_vec4 pt_pixels_texel(const struct pt_pixels *image, int x, int y)
{
    const size_t first = ((size_t)y * image->width + x) * image->channels;
    const float unit = image->bits == 8 ? 1.0F / UINT8_MAX : 1.0F / UINT16_MAX;
    float c[4] = {0};
    for (int i = 0; i < image->channels; i++)
        c[i] = image->bits == 32 ? fminf(fmaxf(((const float *)image->data)[first + i], 0), 1)
                                 : unit * (float)pt_pixels_get(image, first + i);
    const float alpha = image->channels % 2 ? 1 : c[image->channels - 1];
    return image->channels < 3 ? (struct pt_vec4){c[0], c[0], c[0], alpha}
                               : (struct pt_vec4){c[0], c[1], c[2], alpha};
}

/* The mean of a few texels in each direction, spread over those that one of the cell's covers. */
static void shrink_texel(const struct pt_thumbnail *thumbnail, int x, int y,
                         const struct pt_pixels *image, struct pt_rect area, unsigned how,
                         uint8_t *to)
{
    const int *cell = thumbnail->cell, taps = PT_MIN(pt_divide_up(area.width, cell[0]), MOST_TAPS);
    float sum[3] = {0}, weights = 0, alpha = 0;
    for (int i = 0; i < taps * taps; i++) {
        const struct pt_vec4 texel = pt_pixels_texel(
            image, area.x + (2 * (x * taps + i % taps) + 1) * area.width / (2 * taps * cell[0]),
            area.y + (2 * (y * taps + i / taps) + 1) * area.height / (2 * taps * cell[1]));
        const float weight = texel.w + 1e-4F, scale = how & PT_PREMULTIPLIED ? 1 : weight;
        sum[0] += scale * texel.x;
        sum[1] += scale * texel.y;
        sum[2] += scale * texel.z;
        weights += weight;
        alpha += texel.w;
    }
    for (int c = 0; c < 3; c++) {
        const float mean = fminf(sum[c] / weights, 1);
        to[c] =
            (uint8_t)lrintf(UINT8_MAX * (how & PT_IN_LINEAR_LIGHT ? pt_srgb_encode(mean) : mean));
    }
    to[3] = (uint8_t)lrintf(UINT8_MAX * alpha / (float)(taps * taps));
}

void pt_thumbnail_fill(const struct pt_thumbnail *thumbnail, int frame,
                       const struct pt_pixels *image, struct pt_rect area, unsigned how)
{
    const int *cell = thumbnail->cell;
    const size_t row = pt_pixels_row_bytes(&thumbnail->pixels);
    uint8_t *corner = (uint8_t *)thumbnail->pixels.data +
                      row * cell[1] * (frame / thumbnail->columns) +
                      (size_t)4 * cell[0] * (frame % thumbnail->columns);
    for (int y = 0; y < cell[1]; y++)
        for (int x = 0; x < cell[0]; x++)
            shrink_texel(thumbnail, x, y, image, area, how, corner + row * y + (size_t)4 * x);
}

static char *data_url(struct pt_arena *arena, const char *type, const uint8_t *bytes, size_t size,
                      struct pt_error *err)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    enum { HEAD_ROOM = 32 };
    char *url = pt_alloc(arena, HEAD_ROOM + (size + 2) / 3 * 4, 1, err);
    if (!url)
        return NULL;
    char *to = url + snprintf(url, HEAD_ROOM, "data:image/%s;base64,", type);
    for (size_t i = 0; i < size; i += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (i + k < size ? bytes[i + k] : 0);
        for (size_t k = 0; k < 4; k++)
            *to++ = (char)(i + k <= size ? digits[group >> (18 - 6 * k) & 63] : '=');
    }
    return url;
}

static bool print_png(FILE *stream, const void *pixels, struct pt_error *err)
{
    return pt_png_write(stream, pixels, false, NULL, err);
}

char *pt_thumbnail_url(struct pt_arena *arena, const struct pt_thumbnail *thumbnail,
                       struct pt_error *err)
{
    const struct pt_pixels *pixels = &thumbnail->pixels;
    const size_t size = pt_pixels_row_bytes(pixels) * pixels->height;
    uint8_t *bytes = pixels->data, most = 0;
    for (size_t i = 3; i < size; i += 4)
        most |= bytes[i];
    for (size_t i = 3; !most && i < size; i += 4)
        bytes[i] = bytes[i - 1] | bytes[i - 2] | bytes[i - 3] ? UINT8_MAX : 0;
    struct pt_arena scratch = {0};
    struct pt_webp webp;
    struct pt_file png;
    char *url = NULL;
    if (!pt_webp_available(err)) {
        if (pt_print_to_memory(&scratch, print_png, pixels, &png, err))
            url = data_url(arena, "png", (const uint8_t *)png.data, png.size, err);
    } else if (pt_webp_encode(&scratch, pixels, WEBP_QUALITY, &webp, err)) {
        url = data_url(arena, "webp", webp.bytes, webp.size, err);
    }
    pt_arena_clear(&scratch);
    return url;
}
