#include "atlas/canvas.h"

#include <string.h>

static bool allocate(struct pt_arena *arena, struct pt_canvas *canvas, struct pt_error *err)
{
    size_t count = (size_t)canvas->width * canvas->height;
    for (int c = 0; c < canvas->channels; c++)
        if (!(canvas->planes[c] = PT_NEW(arena, float, count, err)))
            return false;
    return (canvas->coverage = PT_NEW(arena, uint8_t, count, err)) != NULL;
}

bool pt_canvas_make(struct pt_arena *arena, const struct pt_raster *raster, int channels,
                    struct pt_canvas *canvas, struct pt_error *err)
{
    *canvas =
        (struct pt_canvas){raster->width, raster->height, channels, .wraps = raster->atlas->wraps};
    if (!allocate(arena, canvas, err))
        return false;
    memcpy(canvas->coverage, raster->coverage, (size_t)raster->width * raster->height);
    return true;
}

static void shrink_texel(const struct pt_canvas *from, int scale, int x, int y,
                         struct pt_canvas *to)
{
    size_t texel = (size_t)y * to->width + x;
    int total = 0;
    for (int i = 0; i < scale * scale; i++) {
        size_t part = (size_t)(y * scale + i / scale) * from->width + x * scale + i % scale;
        total += from->coverage[part];
        for (int c = 0; c < to->channels; c++)
            to->planes[c][texel] += from->planes[c][part] * (float)from->coverage[part];
    }
    for (int c = 0; c < to->channels && total; c++)
        to->planes[c][texel] /= (float)total;
    to->coverage[texel] = (uint8_t)pt_divide_up(total, scale * scale);
}

bool pt_canvas_shrink(struct pt_arena *arena, struct pt_canvas *canvas, int scale,
                      struct pt_error *err)
{
    if (scale == 1)
        return true;
    struct pt_canvas small = {canvas->width / scale, canvas->height / scale, canvas->channels,
                              .wraps = canvas->wraps};
    if (!allocate(arena, &small, err))
        return false;
    for (int y = 0; y < small.height; y++)
        for (int x = 0; x < small.width; x++)
            shrink_texel(canvas, scale, x, y, &small);
    for (int c = 0; c < canvas->channels; c++)
        pt_free(canvas->planes[c]);
    pt_free(canvas->coverage);
    *canvas = small;
    return true;
}

/* The two texels on either side of `at`, which runs from 0 to 1, and the share of the second. */
static float straddle(double at, int size, bool wraps, int texels[2])
{
    at = (wraps ? at - floor(at) : PT_CLAMP(at, 0, 1)) * size - 0.5;
    int low = (int)floor(at);
    texels[0] = low >= 0 ? low : wraps ? size - 1 : 0;
    texels[1] = low + 1 < size ? low + 1 : wraps ? 0 : size - 1;
    return (float)(at - low);
}

struct pt_taps pt_canvas_taps(const struct pt_canvas *canvas, struct pt_tile tile,
                              struct pt_vec2 uv)
{
    int x[2], y[2];
    float right = straddle((double)uv.x - tile.u, canvas->width, canvas->wraps, x);
    float down = straddle(1 - ((double)uv.y - tile.v), canvas->height, canvas->wraps, y);
    struct pt_taps taps;
    for (int i = 0; i < 4; i++) {
        taps.texels[i] = (uint32_t)y[i / 2] * canvas->width + x[i % 2];
        taps.weights[i] = (i % 2 ? right : 1 - right) * (i / 2 ? down : 1 - down);
    }
    return taps;
}

static void pack_texel(const struct pt_canvas *canvas, size_t texel, enum pt_image_kind kind,
                       float *packed)
{
    float values[4] = {0, 0, 0, 1};
    for (int c = 0; c < canvas->channels; c++) {
        float value = canvas->planes[c][texel];
        values[c] = kind == PT_IMAGE_DATA ? PT_CLAMP(value, 0, 1) : value;
    }
    if (kind == PT_IMAGE_NORMAL) {
        struct pt_vec3 unit = pt_normalize((struct pt_vec3){values[0], values[1], values[2]});
        values[0] = unit.x / 2 + 0.5F;
        values[1] = unit.y / 2 + 0.5F;
        values[2] = pt_dot(unit, unit) > 0 ? unit.z / 2 + 0.5F : 1;
    }
    for (int c = 0; c < (canvas->channels <= 2 ? canvas->channels : 4); c++)
        packed[c] = values[c];
}

bool pt_canvas_upload(struct pt_gpu *gpu, struct pt_arena *arena, const struct pt_canvas *canvas,
                      enum pt_image_kind kind, struct pt_image *image, struct pt_error *err)
{
    const int channels = canvas->channels, stride = channels <= 2 ? channels : 4;
    const size_t count = (size_t)canvas->width * canvas->height;
    float *packed = pt_alloc(arena, count, stride * sizeof *packed, err);
    if (!packed)
        return false;
    for (size_t texel = 0; texel < count; texel++)
        pack_texel(canvas, texel, kind, packed + texel * stride);
    struct pt_texture_desc desc = {canvas->width, canvas->height, .grey = true, .data = packed};
    desc.format = stride == 1 ? PT_R32F : stride == 2 ? PT_RG32F : PT_RGBA32F;
    *image = (struct pt_image){
        .texture = pt_texture_create(gpu, arena, &desc, err), .channels = channels, .kind = kind};
    pt_free(packed);
    return image->texture != NULL;
}
