/* Adding views and accessors. */
#include "base/vector.h"
#include "formats/gltf/accessor.h"

#include <float.h>
#include <string.h>

int32_t pt_gltf_add_view(struct pt_gltf *gltf, const void *bytes, size_t size)
{
    if (!bytes || !pt_gltf_append(gltf, PT_GLTF_VIEWS))
        return -1;
    const int32_t index = gltf->counts[PT_GLTF_VIEWS] - 1;
    gltf->views[index] = (struct pt_gltf_view){.bytes = bytes, .size = size, .used_once = true};
    return index;
}

static int32_t add_layout(struct pt_gltf *gltf, struct pt_gltf_accessor layout)
{
    struct pt_json *item = pt_gltf_append(gltf, PT_GLTF_ACCESSORS);
    if (!item)
        return -1;
    if (layout.data.view >= 0)
        pt_json_set_number(&gltf->edit, item, "bufferView", layout.data.view);
    pt_json_set_number(&gltf->edit, item, "componentType", layout.component);
    pt_json_set_number(&gltf->edit, item, "count", layout.count);
    pt_json_set_text(&gltf->edit, item, "type", layout.type);
    if (layout.normalized)
        pt_json_set_true(&gltf->edit, item, "normalized");
    layout.used_once = true;
    gltf->accessors[gltf->counts[PT_GLTF_ACCESSORS] - 1] = layout;
    return gltf->counts[PT_GLTF_ACCESSORS] - 1;
}

int32_t pt_gltf_add_accessor(struct pt_gltf *gltf, struct pt_gltf_accessor layout,
                             const void *bytes, enum pt_gltf_target target)
{
    const size_t stride = pt_gltf_stride(&layout, target);
    const int32_t view = pt_gltf_add_view(gltf, bytes, stride * layout.count);
    if (view < 0)
        return -1;
    struct pt_json *item = gltf->items[PT_GLTF_VIEWS][view];
    if (stride != layout.size) {
        gltf->views[view].stride = stride;
        pt_json_set_number(&gltf->edit, item, "byteStride", (double)stride);
    }
    if (target)
        pt_json_set_number(&gltf->edit, item, "target", target);
    layout.data = (struct pt_gltf_span){.view = view};
    layout.sparse_count = 0;
    layout.follows = -1;
    return add_layout(gltf, layout);
}

int32_t pt_gltf_add_zeros(struct pt_gltf *gltf, uint32_t count)
{
    const int32_t accessor = add_layout(gltf, pt_gltf_layout("VEC3", PT_GLTF_FLOAT, count));
    pt_gltf_set_bounds(gltf, accessor);
    return accessor;
}

int32_t pt_gltf_add_indices(struct pt_gltf *gltf, const uint32_t *indices, uint32_t count,
                            uint32_t vertex_count)
{
    /* An index of 65,535 is not allowed in 16 bits, since it restarts a strip. */
    if (vertex_count > UINT16_MAX)
        return pt_gltf_add_accessor(gltf, pt_gltf_layout("SCALAR", PT_GLTF_UNSIGNED_INT, count),
                                    indices, PT_GLTF_INDICES);
    uint16_t *narrow = pt_gltf_alloc(gltf, count, sizeof *narrow);
    for (uint32_t i = 0; narrow && i < count; i++)
        narrow[i] = (uint16_t)PT_MIN(indices[i], UINT16_MAX);
    return pt_gltf_add_accessor(gltf, pt_gltf_layout("SCALAR", PT_GLTF_UNSIGNED_SHORT, count),
                                narrow, PT_GLTF_INDICES);
}

static bool is_zero(const uint8_t *bytes, size_t size)
{
    return !bytes[0] && !memcmp(bytes, bytes + 1, size - 1);
}

/* Keeps only the elements that are not zero, at the start of `packed`. */
static int32_t add_sparse(struct pt_gltf *gltf, struct pt_gltf_accessor layout, uint8_t *packed)
{
    const enum pt_gltf_component component =
        layout.count <= UINT16_MAX ? PT_GLTF_UNSIGNED_SHORT : PT_GLTF_UNSIGNED_INT;
    const size_t index_size = pt_gltf_component_size(component);
    uint8_t *indices = pt_gltf_alloc(gltf, layout.count, index_size);
    uint32_t count = 0;
    for (uint32_t i = 0; indices && i < layout.count; i++) {
        if (is_zero(packed + i * layout.size, layout.size))
            continue;
        memmove(packed + count * layout.size, packed + i * layout.size, layout.size);
        memcpy(indices + count++ * index_size, &i, index_size);
    }
    layout.sparse_count = count;
    if (!count)
        return add_layout(gltf, layout);
    layout.sparse_component = component;
    layout.sparse_indices =
        (struct pt_gltf_span){.view = pt_gltf_add_view(gltf, indices, count * index_size)};
    layout.sparse_values =
        (struct pt_gltf_span){.view = pt_gltf_add_view(gltf, packed, count * layout.size)};
    const int32_t index = add_layout(gltf, layout);
    struct pt_json_editor *edit = &gltf->edit;
    struct pt_json *sparse =
        pt_json_set(edit, pt_gltf_item(gltf, PT_GLTF_ACCESSORS, index), "sparse", PT_JSON_OBJECT);
    pt_json_set_number(edit, sparse, "count", count);
    struct pt_json *part = pt_json_set(edit, sparse, "indices", PT_JSON_OBJECT);
    pt_json_set_number(edit, part, "bufferView", layout.sparse_indices.view);
    pt_json_set_number(edit, part, "componentType", component);
    part = pt_json_set(edit, sparse, "values", PT_JSON_OBJECT);
    pt_json_set_number(edit, part, "bufferView", layout.sparse_values.view);
    return index;
}

void pt_gltf_succeed(struct pt_gltf *gltf, int32_t accessor, int32_t old)
{
    static const char *const kept[] = {"name", "extras", "extensions"};
    if (accessor < 0 || old < 0)
        return;
    struct pt_json *to = gltf->items[PT_GLTF_ACCESSORS][accessor];
    const struct pt_json *from = gltf->items[PT_GLTF_ACCESSORS][old];
    for (size_t i = 0; i < PT_COUNT(kept); i++)
        if (pt_json_get(from, kept[i]))
            pt_json_assign(&gltf->edit, pt_json_set(&gltf->edit, to, kept[i], PT_JSON_NULL),
                           pt_json_get(from, kept[i]));
    const int32_t first = gltf->accessors[old].follows;
    gltf->accessors[accessor].follows = first >= 0 ? first : old;
    if (pt_json_get(from, "min") || pt_json_get(from, "max"))
        pt_gltf_set_bounds(gltf, accessor);
}

int32_t pt_gltf_gather(struct pt_gltf *gltf, int32_t accessor, const uint32_t *listed,
                       uint32_t count, enum pt_gltf_target target)
{
    const struct pt_gltf_elements elements = pt_gltf_elements(gltf, accessor);
    if (!elements.bytes)
        return -1;
    struct pt_gltf_accessor layout = gltf->accessors[accessor];
    const bool sparse = layout.data.view < 0;
    const size_t stride = sparse ? layout.size : pt_gltf_stride(&layout, target);
    uint8_t *bytes = pt_gltf_alloc(gltf, count, stride);
    for (size_t i = 0; bytes && i < count; i++)
        memcpy(bytes + i * stride, elements.bytes + (listed ? listed[i] : i) * elements.stride,
               layout.size);
    pt_free(elements.copy);
    layout.count = count;
    const int32_t made = !bytes   ? -1
                         : sparse ? add_sparse(gltf, layout, bytes)
                                  : pt_gltf_add_accessor(gltf, layout, bytes, target);
    pt_gltf_succeed(gltf, made, accessor);
    return made;
}

void pt_gltf_set_bounds(struct pt_gltf *gltf, int32_t accessor)
{
    const struct pt_gltf_elements elements =
        accessor < 0 ? (struct pt_gltf_elements){0} : pt_gltf_elements(gltf, accessor);
    if (!elements.bytes)
        return;
    const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
    struct pt_json *item = gltf->items[PT_GLTF_ACCESSORS][accessor];
    struct pt_json *lows = pt_json_set(&gltf->edit, item, "min", PT_JSON_ARRAY);
    struct pt_json *highs = pt_json_set(&gltf->edit, item, "max", PT_JSON_ARRAY);
    /* The columns of a matrix of small integers are padded. */
    const int rows = layout->type[0] == 'M' ? layout->type[3] - '0' : layout->width;
    const size_t column = layout->size * rows / layout->width;
    for (int k = 0; k < layout->width; k++) {
        double low = FLT_MAX, high = -FLT_MAX;
        for (size_t i = 0; i < layout->count; i++) {
            const uint8_t *element = elements.bytes + i * elements.stride + k / rows * column;
            double value = pt_gltf_number(element, layout->component, k % rows);
            low = isfinite(value) ? PT_MIN(value, low) : low;
            high = isfinite(value) ? PT_MAX(value, high) : high;
        }
        pt_json_set_number(&gltf->edit, lows, NULL, low);
        pt_json_set_number(&gltf->edit, highs, NULL, high);
    }
    pt_free(elements.copy);
}
