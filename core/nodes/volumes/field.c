#include "nodes/volumes/field.h"

#include <assert.h>

enum { GROUP_SIDE = 8, RUN = 4 }; /* as in volumes/fill.glsl */
enum { WORK_PER_PASS = 1 << 22, MAX_BINDINGS = 32 };

/* Part of a texture: whole rows, from a layer on, for so many samples or runs along Z. */
struct slab {
    int row, rows, layer, depth;
};

static bool fill_slab(struct pt_node *node, const struct pt_volume *volume, struct pt_pass pass,
                      const struct pt_buffer *fault, struct slab slab, struct pt_error *err)
{
    struct pt_binding bindings[MAX_BINDINGS] = {
        PT_TEXTURE("filled", volume->texture, PT_NEAREST), PT_GRID("filled", volume),
        PT_BUFFER("FillFault", fault), PT_SET("fill_corner", 0, slab.row, slab.layer)};
    size_t used = 0;
    while (bindings[used].name)
        used++;
    for (const struct pt_binding *own = pass.bindings; own && own->name; own++) {
        assert(used + 1 < MAX_BINDINGS);
        bindings[used++] = *own;
    }
    pass.bindings = bindings;
    pass.groups[0] = pt_divide_up(volume->texture->width, GROUP_SIDE);
    pass.groups[1] = pt_divide_up(slab.rows, GROUP_SIDE);
    pass.groups[2] = slab.depth;
    return pass.look_up ? pt_pass_run(node->graph->gpu, &pass, err) : pt_node_run(node, &pass, err);
}

static bool refuse_nan(const struct pt_volume *volume, uint32_t texel, struct pt_error *err)
{
    int width = volume->texture->width, height = volume->texture->height, at = (int)texel;
    int x = at % width, y = at / width % height - volume->apron, z = at / width / height;
    struct pt_vec3 low = volume->box.low, spacing = pt_volume_spacing(volume);
    return pt_fail(err, PT_BAD_INPUT,
                   "the field is NaN at (%.4g, %.4g, %.4g); look for 0 / 0, normalize of a zero "
                   "vector, or sqrt, log or pow of a negative number",
                   low.x + (float)x * spacing.x, low.y + (float)y * spacing.y,
                   low.z + (float)z * spacing.z);
}

static bool fill_slabs(struct pt_node *node, const struct pt_volume *volume,
                       const struct pt_pass *pass, struct pt_field_work work,
                       const struct pt_buffer *fault, struct pt_error *err)
{
    const struct pt_texture *texture = volume->texture;
    const int run = work.runs ? RUN : 1;
    const int height = texture->height, depth = pt_divide_up(texture->depth, run);
    /* Where one layer is too much for a pass, it is filled in bands. */
    const int rows = WORK_PER_PASS / work.cost / run / texture->width;
    const int layers = PT_MAX(rows / height, 1);
    const int band = rows < height ? PT_MAX(rows / GROUP_SIDE, 1) * GROUP_SIDE : height;
    const int bands = pt_divide_up(height, band), count = bands * pt_divide_up(depth, layers);
    for (int i = 0; i < count; i++) {
        const int row = i % bands * band, layer = i / bands * layers;
        const struct slab slab = {row, PT_MIN(band, height - row), layer * run,
                                  PT_MIN(layers, depth - layer)};
        uint32_t texel;
        if (!fill_slab(node, volume, *pass, fault, slab, err) ||
            !pt_buffer_read(fault, 0, sizeof texel, &texel, err))
            return false;
        if (texel != UINT32_MAX)
            return refuse_nan(volume, texel, err);
        if (!pt_progress(node->graph->monitor, node->type->name, (i + 1.0) / count, err))
            return false;
    }
    return true;
}

bool pt_field_fill(struct pt_node *node, struct pt_volume *volume, const struct pt_pass *pass,
                   struct pt_field_work work, struct pt_error *err)
{
    struct pt_gpu *gpu = node->graph->gpu;
    struct pt_texture_desc desc = {volume->samples[0], volume->samples[1] + 2 * volume->apron,
                                   volume->samples[2], PT_R32F, .shape = PT_TEXTURE_3D};
    if (!volume->texture)
        volume->texture = pt_texture_create(gpu, node->arena, &desc, err);
    if (!volume->texture)
        return false;
    const uint32_t none = UINT32_MAX;
    struct pt_buffer *fault = pt_buffer_create(gpu, node->arena, sizeof none, &none, err);
    bool ok = fault && fill_slabs(node, volume, pass, work, fault, err);
    pt_free(fault);
    return ok;
}
