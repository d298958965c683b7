/* Reading accessors. */
#include "formats/gltf/accessor.h"

#include <endian.h>
#include <math.h>
#include <string.h>

_Static_assert(__BYTE_ORDER == __LITTLE_ENDIAN, "arrays are used as they lie in the file");

size_t pt_gltf_component_size(enum pt_gltf_component component)
{
    return component <= PT_GLTF_UNSIGNED_BYTE ? 1 : component <= PT_GLTF_UNSIGNED_SHORT ? 2 : 4;
}

struct pt_gltf_accessor pt_gltf_layout(const char *type, enum pt_gltf_component component,
                                       uint32_t count)
{
    static const struct {
        const char *name;
        int rows, columns;
    } types[] = {{"SCALAR", 1, 1}, {"VEC2", 2, 1}, {"VEC3", 3, 1}, {"VEC4", 4, 1},
                 {"MAT2", 2, 2},   {"MAT3", 3, 3}, {"MAT4", 4, 4}};
    struct pt_gltf_accessor layout = {
        .type = type, .component = component, .count = count, .data.view = -1, .follows = -1};
    for (size_t i = 0; type && i < PT_COUNT(types); i++) {
        if (strcmp(type, types[i].name) != 0)
            continue;
        size_t column = types[i].rows * pt_gltf_component_size(component);
        layout.width = types[i].rows * types[i].columns;
        layout.size = types[i].columns == 1 ? column : (column + 3) / 4 * 4 * types[i].columns;
    }
    return layout;
}

static enum pt_gltf_component read_component(struct pt_gltf *gltf, const struct pt_json *object)
{
    size_t number = pt_gltf_whole(gltf, object, "componentType", PT_GLTF_REQUIRED, UINT16_MAX);
    if (number >= PT_GLTF_BYTE && number <= PT_GLTF_FLOAT && number != PT_GLTF_UNSIGNED_INT - 1)
        return (enum pt_gltf_component)number;
    pt_gltf_refuse(gltf, object, "glTF has no componentType %zu", number);
    return PT_GLTF_FLOAT;
}

/* `packed` data ignores its view's stride. */
static struct pt_gltf_span read_span(struct pt_gltf *gltf, const struct pt_json *object,
                                     size_t size, size_t count, bool packed)
{
    const struct pt_gltf_span span = {
        pt_gltf_reference(gltf, pt_json_get(object, "bufferView"), PT_GLTF_VIEWS),
        pt_gltf_whole(gltf, object, "byteOffset", 0, UINT32_MAX)};
    if (span.view < 0) {
        if (packed)
            pt_gltf_refuse(gltf, object, "\"bufferView\" is missing");
        return span;
    }
    struct pt_gltf_view *view = &gltf->views[span.view];
    size_t stride = view->stride && !packed ? view->stride : size;
    size_t end = count ? span.offset + (count - 1) * stride + size : 0;
    view->used_once = true;
    if (stride < size)
        pt_gltf_refuse(gltf, object, "its elements have %zu bytes, but their stride is %zu", size,
                       stride);
    if (end > view->size || span.offset > view->size)
        pt_gltf_refuse(gltf, object,
                       "its %zu elements end at byte %zu, but bufferViews[%d] has %zu", count, end,
                       span.view, view->size);
    return span;
}

static void read_sparse(struct pt_gltf *gltf, const struct pt_json *sparse,
                        struct pt_gltf_accessor *accessor)
{
    const struct pt_json *indices = pt_gltf_member(gltf, sparse, "indices", PT_JSON_OBJECT);
    const struct pt_json *values = pt_gltf_member(gltf, sparse, "values", PT_JSON_OBJECT);
    if (!indices || !values) {
        pt_gltf_refuse(gltf, sparse, "it needs \"indices\" and \"values\"");
        return;
    }
    uint32_t count = pt_gltf_whole(gltf, sparse, "count", PT_GLTF_REQUIRED, accessor->count);
    accessor->sparse_count = count;
    accessor->sparse_component = read_component(gltf, indices);
    accessor->sparse_indices =
        read_span(gltf, indices, pt_gltf_component_size(accessor->sparse_component), count, true);
    accessor->sparse_values = read_span(gltf, values, accessor->size, count, true);
}

bool pt_gltf_read_accessors(struct pt_gltf *gltf)
{
    gltf->accessors = pt_gltf_alloc(gltf, gltf->counts[PT_GLTF_ACCESSORS], sizeof *gltf->accessors);
    for (int32_t i = 0; !gltf->edit.failed && i < gltf->counts[PT_GLTF_ACCESSORS]; i++) {
        const struct pt_json *item = gltf->items[PT_GLTF_ACCESSORS][i];
        struct pt_gltf_accessor *accessor = &gltf->accessors[i];
        const enum pt_gltf_component component = read_component(gltf, item);
        *accessor = pt_gltf_layout(
            pt_json_text(item, "type"), component,
            pt_gltf_whole(gltf, item, "count", PT_GLTF_REQUIRED, PT_GLTF_MAX_ELEMENTS));
        if (!accessor->width)
            return pt_gltf_refuse(gltf, item,
                                  "its \"type\" is none of SCALAR, VEC2 to VEC4 and MAT2 "
                                  "to MAT4");
        accessor->normalized = pt_json_is_true(item, "normalized");
        accessor->data = read_span(gltf, item, accessor->size, accessor->count, false);
        const struct pt_json *sparse = pt_gltf_member(gltf, item, "sparse", PT_JSON_OBJECT);
        if (sparse)
            read_sparse(gltf, sparse, accessor);
    }
    return !gltf->edit.failed;
}

double pt_gltf_number(const uint8_t *element, enum pt_gltf_component component, int index)
{
    union {
        int16_t half;
        uint32_t whole;
        float real;
    } value = {.whole = 0};
    if (component <= PT_GLTF_UNSIGNED_BYTE)
        return component == PT_GLTF_BYTE ? (int8_t)element[index] : element[index];
    if (component <= PT_GLTF_UNSIGNED_SHORT) {
        memcpy(&value.half, element + 2 * index, 2);
        return component == PT_GLTF_SHORT ? value.half : (uint16_t)value.half;
    }
    memcpy(&value.whole, element + 4 * index, 4);
    return component == PT_GLTF_FLOAT ? (double)value.real : (double)value.whole;
}

static const uint8_t *start_of(const struct pt_gltf *gltf, struct pt_gltf_span span)
{
    return gltf->views[span.view].bytes + span.offset;
}

struct pt_gltf_elements pt_gltf_elements(struct pt_gltf *gltf, int32_t accessor)
{
    if (gltf->edit.failed)
        return (struct pt_gltf_elements){0};
    const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
    const size_t size = layout->size;
    struct pt_gltf_elements stored = {.stride = size};
    if (layout->data.view >= 0) {
        size_t stride = gltf->views[layout->data.view].stride;
        stored = (struct pt_gltf_elements){.bytes = start_of(gltf, layout->data),
                                           .stride = stride ? stride : size};
    }
    if (stored.bytes && !layout->sparse_count)
        return stored;
    uint8_t *copy = pt_gltf_alloc(gltf, layout->count, size);
    for (size_t i = 0; copy && stored.bytes && i < layout->count; i++)
        memcpy(copy + i * size, stored.bytes + i * stored.stride, size);
    for (uint32_t i = 0; copy && i < layout->sparse_count; i++) {
        double at = pt_gltf_number(start_of(gltf, layout->sparse_indices), layout->sparse_component,
                                   (int)i);
        if (!(at >= 0 && at < layout->count)) {
            pt_gltf_refuse(gltf, gltf->items[PT_GLTF_ACCESSORS][accessor],
                           "sparse index %u is %g, but it has %u elements", i, at, layout->count);
            return (struct pt_gltf_elements){0};
        }
        memcpy(copy + (size_t)at * size, start_of(gltf, layout->sparse_values) + i * size, size);
    }
    return (struct pt_gltf_elements){.bytes = copy, .stride = size, .copy = copy};
}

/* The elements themselves, if they are an array of `size` bytes each that can be used as it lies.
 */
static void *in_place(struct pt_gltf_elements elements, size_t size)
{
    void *array;
    memcpy(&array, &elements.bytes, sizeof array); /* meshes share arrays, and never change them */
    return elements.stride == size && (uintptr_t)array % 4 == 0 ? array : NULL;
}

float *pt_gltf_floats(struct pt_gltf *gltf, int32_t accessor, int width, bool own)
{
    static const double largest[] = {INT8_MAX, UINT8_MAX, INT16_MAX, UINT16_MAX, 0, UINT32_MAX, 1};
    const struct pt_gltf_elements elements = pt_gltf_elements(gltf, accessor);
    if (!elements.bytes)
        return NULL;
    const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
    const bool real = layout->component == PT_GLTF_FLOAT, normalized = layout->normalized && !real;
    float *floats = in_place(elements, width * sizeof *floats);
    if (floats && real && layout->width == width && (!own || elements.copy))
        return floats;
    floats = pt_gltf_alloc(gltf, layout->count, width * sizeof *floats);
    const double divisor = largest[layout->component - PT_GLTF_BYTE];
    for (size_t i = 0; floats && i < layout->count; i++) {
        for (int k = 0; k < width; k++) {
            const uint8_t *element = elements.bytes + i * elements.stride;
            double value = k < layout->width ? pt_gltf_number(element, layout->component, k)
                           : normalized      ? divisor
                                             : 1;
            floats[i * width + k] = (float)(normalized ? fmax(value / divisor, -1) : value);
        }
    }
    pt_free(elements.copy);
    return floats;
}

uint32_t *pt_gltf_integers(struct pt_gltf *gltf, int32_t accessor)
{
    const struct pt_gltf_elements elements = pt_gltf_elements(gltf, accessor);
    if (!elements.bytes)
        return NULL;
    const struct pt_gltf_accessor *layout = &gltf->accessors[accessor];
    uint32_t *integers = in_place(elements, sizeof *integers);
    if (integers && layout->component == PT_GLTF_UNSIGNED_INT)
        return integers;
    integers = pt_gltf_alloc(gltf, layout->count, sizeof *integers);
    for (size_t i = 0; integers && i < layout->count; i++)
        integers[i] =
            (uint32_t)pt_gltf_number(elements.bytes + i * elements.stride, layout->component, 0);
    pt_free(elements.copy);
    return integers;
}
