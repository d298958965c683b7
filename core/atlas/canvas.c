#include "atlas/canvas.h"

#include <string.h>

enum { RUN = 2048 };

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

void pt_canvas_free(struct pt_canvas *canvas)
{
    for (int c = 0; c < canvas->channels; c++)
        pt_free(canvas->planes[c]);
    pt_free(canvas->coverage);
    *canvas = (struct pt_canvas){0};
}

static bool shrink_row(void *context, size_t y, struct pt_error *err)
{
    (void)err;
    struct pt_canvas *pair = context;
    for (int x = 0; x < pair[1].width; x++)
        shrink_texel(&pair[0], pair[0].width / pair[1].width, x, (int)y, &pair[1]);
    return true;
}

bool pt_canvas_shrink(struct pt_arena *arena, struct pt_canvas *canvas, int scale,
                      struct pt_pool *pool, struct pt_error *err)
{
    if (scale == 1)
        return true;
    struct pt_canvas pair[] = {*canvas,
                               {.width = canvas->width / scale,
                                .height = canvas->height / scale,
                                .channels = canvas->channels,
                                .wraps = canvas->wraps}};
    if (!allocate(arena, &pair[1], err) ||
        !pt_pool_for(pool, pair[1].height, shrink_row, pair, err))
        return false;
    pt_canvas_free(canvas);
    *canvas = pair[1];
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

struct packing {
    const struct pt_canvas *canvas;
    bool normal, clamped, whole;
    int stride;
    void *texels;
};

/* Of a run of texels, by channel. */
static void make_unit(float (*values)[RUN], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const float square =
            values[0][i] * values[0][i] + values[1][i] * values[1][i] + values[2][i] * values[2][i];
        const float scale = 0.5F / sqrtf(square + 1e-37F);
        values[0][i] = values[0][i] * scale + 0.5F;
        values[1][i] = values[1][i] * scale + 0.5F;
        values[2][i] = square > 0 ? values[2][i] * scale + 0.5F : 1;
    }
}

PT_WIDE static bool pack_run(void *context, size_t run, struct pt_error *err)
{
    (void)err;
    const struct packing *packing = context;
    const struct pt_canvas *canvas = packing->canvas;
    const size_t first = run * RUN, stride = packing->stride,
                 count = PT_MIN(RUN, (size_t)canvas->width * canvas->height - first);
    float values[4][RUN] = {0};
    for (int c = 0; c < canvas->channels; c++)
        memcpy(values[c], canvas->planes[c] + first, count * sizeof(float));
    for (size_t i = 0; canvas->channels == 3 && i < count; i++)
        values[3][i] = 1;
    if (packing->normal)
        make_unit(values, count);
    for (size_t c = 0; c < stride; c++) {
        for (size_t i = 0; packing->clamped && i < count; i++)
            values[c][i] = PT_CLAMP(values[c][i], 0, 1);
        for (size_t i = 0; packing->whole && i < count; i++)
            ((uint16_t *)packing->texels)[(first + i) * stride + c] =
                (uint16_t)(values[c][i] * UINT16_MAX + 0.5F);
        for (size_t i = 0; !packing->whole && i < count; i++)
            ((float *)packing->texels)[(first + i) * stride + c] = values[c][i];
    }
    return true;
}

bool pt_canvas_upload(const struct pt_graph *graph, struct pt_arena *arena,
                      struct pt_canvas *canvas, bool kept, enum pt_canvas_range range,
                      struct pt_image *image, struct pt_error *err)
{
    static const enum pt_format formats[2][3] = {{PT_R32F, PT_RG32F, PT_RGBA32F},
                                                 {PT_R16, PT_RG16, PT_RGBA16}};
    const size_t count = (size_t)canvas->width * canvas->height;
    const bool whole = range == PT_RANGE_16_BITS;
    struct packing packing = {.canvas = canvas,
                              .normal = image->kind == PT_IMAGE_NORMAL && canvas->channels == 3,
                              .clamped = whole ||
                                         (range == PT_RANGE_FLOATS && image->kind == PT_IMAGE_DATA),
                              .whole = whole,
                              .stride = canvas->channels <= 2 ? canvas->channels : 4};
    if (!(packing.texels = pt_alloc(
              arena, count, packing.stride * (whole ? sizeof(uint16_t) : sizeof(float)), err)) ||
        !pt_pool_for(graph->pool, (count + RUN - 1) / RUN, pack_run, &packing, err))
        return false;
    const struct pt_texture_desc desc = {.width = canvas->width,
                                         .height = canvas->height,
                                         .format = formats[whole][packing.stride / 2],
                                         .grey = true,
                                         .data = packing.texels};
    if (!kept)
        pt_canvas_free(canvas);
    image->texture = pt_texture_create(graph->gpu, arena, &desc, err);
    pt_free(packing.texels);
    return image->texture != NULL;
}
