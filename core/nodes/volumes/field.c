#include "nodes/volumes/field.h"

#include "base/limits.h"

#include <assert.h>
#include <float.h>

enum { GROUP_SIDE = 8 }; /* as in volumes/fill.glsl */
enum { WORK_PER_PASS = 1 << 22, MAX_BINDINGS = 32 };

/* Floats between two samples; the isosurface needs some to put a vertex on. */
enum { LEAST_FLOATS_APART = 16 };

bool pt_field_offer(struct pt_node *node, int port, const struct pt_volume *volume,
                    const int *resolution, struct pt_error *err)
{
    const int *samples = volume->samples;
    struct pt_place place = pt_node_place(node, resolution);
    double count = (double)samples[0] * samples[1] * samples[2];
    if (count > PT_MAX_VOLUME_SAMPLES)
        return pt_refuse(err, place,
                         "a resolution of %d x %d x %d is %.0f samples, but the limit is %d, such "
                         "as 645 on each axis; lower it",
                         samples[0], samples[1], samples[2], count, PT_MAX_VOLUME_SAMPLES);
    float farthest = fmaxf(fabsf(volume->box.low.y), fabsf(volume->box.high.y));
    if (pt_volume_spacing(volume).y < LEAST_FLOATS_APART * FLT_EPSILON * farthest)
        return pt_refuse(err, place,
                         "samples %g apart are too close to tell apart at a height of %g; lower "
                         "the resolution, or move the volume nearer to 0",
                         pt_volume_spacing(volume).y, farthest);
    node->values[port].volume = volume;
    return true;
}

const struct pt_volume *pt_field_expect(const struct pt_input *input, struct pt_error *err)
{
    const struct pt_volume *volume = input->node->values[input->port].volume;
    if (!volume)
        pt_error_set(err, PT_BAD_INPUT, input->place,
                     "the size of \"%s\" is not known before it runs, so it cannot be read here",
                     input->reference);
    return volume;
}

const struct pt_volume *pt_field_expect_density(const struct pt_input *input, struct pt_error *err)
{
    const struct pt_volume *volume = pt_field_expect(input, err);
    if (!volume || volume->kind == PT_VOLUME_DENSITY)
        return volume;
    pt_error_set(err, PT_BAD_INPUT, input->place,
                 "\"%s\" is not a density; name a node such as rock or density", input->reference);
    return NULL;
}

static bool fill_layers(struct pt_node *node, const struct pt_volume *volume, struct pt_pass pass,
                        const struct pt_buffer *fault, int first, int count, struct pt_error *err)
{
    struct pt_binding bindings[MAX_BINDINGS] = {
        PT_TEXTURE("filled", volume->texture, PT_NEAREST), PT_GRID("filled", volume),
        PT_BUFFER("FillFault", fault), PT_SET("fill_first_layer", first)};
    size_t used = 0;
    while (bindings[used].name)
        used++;
    for (const struct pt_binding *own = pass.bindings; own && own->name; own++) {
        assert(used + 1 < MAX_BINDINGS);
        bindings[used++] = *own;
    }
    pass.bindings = bindings;
    pass.groups[0] = pt_divide_up(volume->texture->width, GROUP_SIDE);
    pass.groups[1] = pt_divide_up(volume->texture->height, GROUP_SIDE);
    pass.groups[2] = count;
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
                       const struct pt_pass *pass, int cost, const struct pt_buffer *fault,
                       struct pt_error *err)
{
    const struct pt_texture *texture = volume->texture;
    int slab = PT_MAX(WORK_PER_PASS / cost / (texture->width * texture->height), 1);
    for (int first = 0; first < texture->depth; first += slab) {
        int count = PT_MIN(slab, texture->depth - first);
        double share = (double)(first + count) / texture->depth;
        uint32_t texel;
        if (!fill_layers(node, volume, *pass, fault, first, count, err) ||
            !pt_buffer_read(fault, 0, sizeof texel, &texel, err))
            return false;
        if (texel != UINT32_MAX)
            return refuse_nan(volume, texel, err);
        if (!pt_progress(node->graph->monitor, node->type->name, share, err))
            return false;
    }
    return true;
}

bool pt_field_fill(struct pt_node *node, struct pt_volume *volume, const struct pt_pass *pass,
                   int cost, struct pt_error *err)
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
    bool ok = fault && fill_slabs(node, volume, pass, cost, fault, err);
    pt_free(fault);
    return ok;
}
