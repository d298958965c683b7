#include "formats/vat.h"

#include "base/limits.h"
#include "formats/json/emit.h"
#include "formats/line_writer.h"

#include <string.h>

bool pt_vat_lay_out(const struct pt_mesh_clip *clip, int widest, struct pt_vat *vat,
                    struct pt_error *err)
{
    int count = (int)clip->rest.vertex_count, width = PT_MIN(count, widest);
    int64_t height = (int64_t)pt_divide_up(count, width) * clip->frames;
    if (height > PT_MAX_IMAGE_SIDE)
        return pt_fail(err, PT_BAD_INPUT,
                       "%d frames of %d vertices make a texture of %d x %lld, and the limit is %d "
                       "a side; %suse fewer frames or vertices",
                       clip->frames, count, width, (long long)height, PT_MAX_IMAGE_SIDE,
                       width < PT_MIN(count, PT_MAX_IMAGE_SIDE) ? "raise \"width\", or " : "");
    *vat = (struct pt_vat){.clip = clip, .width = width, .height = (int)height};
    return true;
}

static struct pt_vec3 z_up(struct pt_vec3 v)
{
    return (struct pt_vec3){v.x, 0 - v.z, v.y};
}

/* `index` counts the vertices of all frames. */
static struct pt_vec3 offset_at(const struct pt_mesh_clip *clip, size_t index)
{
    return z_up(pt_sub(clip->positions[index], clip->positions[index % clip->rest.vertex_count]));
}

void pt_vat_measure(struct pt_vat *vat)
{
    const struct pt_mesh_clip *clip = vat->clip;
    /* Never empty, so that readers can divide by it. */
    const float least = 1e-9F;
    vat->range = (struct pt_box){.high = {least, least, least}};
    for (size_t i = 0; i < (size_t)clip->frames * clip->rest.vertex_count; i++)
        vat->range = pt_box_with(vat->range, offset_at(clip, i));
}

static void put(struct pt_pixels *pixels, size_t index, float value, float low, float high)
{
    double share = PT_CLAMP(((double)value - low) / ((double)high - low), 0, 1);
    if (pixels->bits == 32)
        ((float *)pixels->data)[index] = (float)share;
    else if (pixels->bits == 16)
        ((uint16_t *)pixels->data)[index] = (uint16_t)lrint(share * UINT16_MAX);
    else
        ((uint8_t *)pixels->data)[index] = (uint8_t)lrint(share * UINT8_MAX);
}

static size_t row_of(const struct pt_vat *vat, size_t vertex, size_t frame)
{
    return vertex / vat->width * vat->clip->frames + frame;
}

bool pt_vat_pixels(struct pt_arena *arena, const struct pt_vat *vat, bool normals, int bits,
                   struct pt_pixels *pixels, struct pt_error *err)
{
    const struct pt_mesh_clip *clip = vat->clip;
    *pixels = (struct pt_pixels){vat->width, vat->height, .channels = 3, .bits = bits};
    if (!(pixels->data = pt_alloc(arena, vat->height, pt_pixels_row_bytes(pixels), err)))
        return false;
    struct pt_box range = normals ? (struct pt_box){{-1, -1, -1}, {1, 1, 1}} : vat->range;
    size_t count = clip->rest.vertex_count;
    for (size_t i = 0; i < clip->frames * count; i++) {
        size_t vertex = i % count;
        size_t at = 3 * (row_of(vat, vertex, i / count) * vat->width + vertex % vat->width);
        struct pt_vec3 v = normals ? z_up(clip->normals[i]) : offset_at(clip, i);
        put(pixels, at, v.x, range.low.x, range.high.x);
        put(pixels, at + 1, v.y, range.low.y, range.high.y);
        put(pixels, at + 2, v.z, range.low.z, range.high.z);
    }
    return true;
}

bool pt_vat_mesh(struct pt_arena *arena, const struct pt_vat *vat, struct pt_mesh *mesh,
                 struct pt_error *err)
{
    *mesh = vat->clip->rest;
    struct pt_vec2 *uvs = PT_NEW(arena, struct pt_vec2, mesh->vertex_count, err);
    for (uint32_t i = 0; uvs && i < mesh->vertex_count; i++)
        uvs[i] = (struct pt_vec2){(float)((i % vat->width + 0.5) / vat->width),
                                  (float)(1 - ((double)row_of(vat, i, 0) + 0.5) / vat->height)};
    struct pt_vec2 *first = mesh->uv_sets[0] ? mesh->uv_sets[0] : mesh->uvs ? mesh->uvs : uvs;
    memset(mesh->uv_sets, 0, sizeof mesh->uv_sets);
    mesh->uv_sets[0] = first;
    mesh->uv_sets[1] = mesh->uvs = uvs;
    return uvs != NULL;
}

static void emit_point(struct pt_json_writer *json, const char *key, struct pt_vec3 point)
{
    pt_emit_open(json, key, '[');
    for (int axis = 0; axis < 3; axis++)
        pt_emit_number(json, NULL, pt_component(point, axis));
    pt_emit_close(json, ']');
}

bool pt_vat_write_info(FILE *file, const struct pt_vat *vat, struct pt_error *err)
{
    struct pt_json_writer json = {.stream = file};
    pt_emit_open(&json, NULL, '{');
    pt_emit_open(&json, "os-remap", '{');
    emit_point(&json, "Min", vat->range.low);
    emit_point(&json, "Max", vat->range.high);
    pt_emit_number(&json, "Frames", vat->clip->frames);
    pt_emit_close(&json, '}');
    pt_emit_number(&json, "fps", vat->clip->fps);
    pt_emit_bool(&json, "loop", vat->clip->loop);
    pt_emit_close(&json, '}');
    return pt_write_check(file, err);
}
