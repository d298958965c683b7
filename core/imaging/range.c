#include "imaging/range.h"

#include "base/order.h"
#include "base/vector.h"
#include "gpu/pass.h"

#include <stdlib.h>

enum { SAMPLES_SIDE = 256 };

/* Gathers the numbers that count at the front of the RGBA texels, in order. */
static size_t sort_numbers(const struct pt_image *image, float *texels, size_t texel_count)
{
    size_t count = 0;
    for (size_t i = 0; i < texel_count; i++) {
        bool seen = !pt_image_is_color(image) || texels[4 * i + 3] > 0;
        for (int channel = 0; seen && channel < (image->channels > 2 ? 3 : 1); channel++)
            if (isfinite(texels[4 * i + channel]))
                texels[count++] = texels[4 * i + channel];
    }
    qsort(texels, count, sizeof *texels, pt_order_floats);
    return count;
}

static float *take_samples(struct pt_arena *arena, const struct pt_texture *texture, size_t *count,
                           struct pt_error *err)
{
    struct pt_texture_desc desc = {PT_MIN(texture->width, SAMPLES_SIDE),
                                   PT_MIN(texture->height, SAMPLES_SIDE), .format = PT_RGBA32F};
    *count = (size_t)desc.width * desc.height;
    struct pt_pass pass = {
        .shader = "filters/scatter.frag",
        .targets = {pt_texture_create(texture->gpu, arena, &desc, err)},
        .bindings = PT_BINDINGS(PT_TEXTURE("image", texture, PT_NEAREST),
                                PT_SET("cells", desc.width, desc.height)),
    };
    float *texels = pass.targets[0] ? PT_NEW(arena, float, 4 * *count, err) : NULL;
    bool ok = texels && pt_pass_run(texture->gpu, &pass, err) &&
              pt_texture_read(pass.targets[0], texels, err);
    return ok ? texels : NULL;
}

bool pt_image_range(const struct pt_image *image, double clip, float range[2], struct pt_error *err)
{
    struct pt_arena scratch = {0};
    size_t count;
    float *numbers = take_samples(&scratch, image->texture, &count, err);
    range[0] = range[1] = 0;
    if (numbers && (count = sort_numbers(image, numbers, count))) {
        size_t skipped = (size_t)(clip * (double)(count - 1));
        /* A few marks on a plain ground are the picture, not outliers. */
        if (numbers[skipped] >= numbers[count - 1 - skipped])
            skipped = 0;
        range[0] = numbers[skipped];
        range[1] = numbers[count - 1 - skipped];
    }
    pt_arena_clear(&scratch);
    return numbers != NULL;
}
