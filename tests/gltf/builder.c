#include "gltf/builder.h"

const char *joined(const char *list, const char *item)
{
    return list && *list ? format("%s,%s", list, item) : item;
}

int width_of(const char *type)
{
    return type[0] == 'S' ? 1 : type[0] == 'V' ? type[3] - '0' : 16;
}

int add_view(struct builder *builder, const void *bytes, size_t size, size_t stride)
{
    const size_t padded = (size + 3) / 4 * 4;
    assert_ok(PT_RESERVE(arena, builder->data, builder->size + padded, err));
    memset(mempcpy(builder->data + builder->size, bytes, size), 0, padded - size);
    builder->views = joined(
        builder->views, format("{'buffer':0,'byteOffset':%zu,'byteLength':%zu%s}", builder->size,
                               size, stride ? format(",'byteStride':%zu", stride) : ""));
    builder->size += padded;
    return builder->view_count++;
}

static size_t size_of(enum component component)
{
    return component <= U8 ? 1 : component <= U16 ? 2 : 4;
}

/* Returns the number as the file has it. */
static double store(char *to, struct storage storage, double value)
{
    const size_t size = size_of(storage.component);
    const bool has_sign = storage.component == I8 || storage.component == I16;
    const long whole =
        lround(storage.normalized ? value * (ldexp(1, 8 * (int)size - has_sign) - 1) : value);
    const float real = (float)value;
    memcpy(to, storage.component == F32 ? (const void *)&real : &whole, size);
    return storage.component == F32 ? (double)real : (double)whole;
}

static const char *bounds_of(struct storage storage, const double *values, int count, int width)
{
    const char *lows = NULL, *highs = NULL;
    for (int k = 0; k < width; k++) {
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < count; i++) {
            const double stored = store((char[4]){0}, storage, values[i * width + k]);
            low = fmin(low, stored);
            high = fmax(high, stored);
        }
        lows = joined(lows, format("%.17g", low));
        highs = joined(highs, format("%.17g", high));
    }
    return format("'min':[%s],'max':[%s]", lows, highs);
}

int add_accessor(struct builder *builder, const char *type, struct storage storage,
                 const double *values, int count)
{
    const size_t width = width_of(type), size = size_of(storage.component), element = width * size;
    const size_t stride = storage.attribute ? (element + 3) / 4 * 4 + storage.gap : element;
    char *dense = allocate(count, stride), *apart = allocate(count, element);
    uint16_t *listed = allocate(count, sizeof *listed);
    size_t listed_count = 0;
    for (int i = 0; i < count; i++) {
        const bool is_apart = storage.sparse && (!storage.gap || i % 2 == 0);
        char *to = is_apart ? apart + listed_count * element : dense + i * stride + storage.gap;
        for (size_t k = 0; k < width; k++)
            store(to + k * size, storage, values[i * width + k]);
        if (is_apart)
            listed[listed_count++] = (uint16_t)i;
    }
    const char *members =
        format("'type':'%s','componentType':%d,'count':%d,%s%s", type, storage.component, count,
               storage.normalized ? "'normalized':true," : "",
               bounds_of(storage, values, count, (int)width));
    if (!storage.sparse || storage.gap)
        members = format("%s,'byteOffset':%d,'bufferView':%d", members, storage.gap,
                         add_view(builder, dense, count * stride, stride == element ? 0 : stride));
    if (storage.sparse) {
        const int indices = add_view(builder, listed, listed_count * sizeof *listed, 0);
        members = format(
            "%s,'sparse':{'count':%zu,'indices':{'bufferView':%d,'componentType':5123},"
            "'values':{'bufferView':%d}}",
            members, listed_count, indices, add_view(builder, apart, listed_count * element, 0));
    }
    builder->accessors = joined(builder->accessors, format("{%s}", members));
    return builder->accessor_count++;
}

const char *add_square(struct builder *builder, double half)
{
    const int positions =
        ADD(builder, "VEC3", F32, -half, 0, -half, -half, 0, half, half, 0, half, half, 0, -half);
    const int uvs = ADD(builder, "VEC2", F32, 0, 0, 0, 1, 1, 1, 1, 0);
    return format("'attributes':{'POSITION':%d,'TEXCOORD_0':%d},'indices':%d", positions, uvs,
                  ADD(builder, "SCALAR", U8, 0, 1, 2, 0, 2, 3));
}

const char *add_box(struct builder *builder)
{
    double corners[8][3];
    for (int i = 0; i < 8; i++)
        memcpy(corners[i], (double[]){(i & 1) - 0.5, i >> 1 & 1, (i >> 2) - 0.5}, sizeof *corners);
    const int positions =
        add_accessor(builder, "VEC3", (struct storage){.component = F32}, *corners, 8);
    return format("'attributes':{'POSITION':%d},'indices':%d", positions,
                  ADD(builder, "SCALAR", U16, 0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4,
                      2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5));
}

void write_document(const struct builder *builder, const char *path, const char *members)
{
    const bool binary = strstr(path, ".glb");
    char *json = format(
        "{'asset':{'version':'2.0','copyright':'A studio'},%s,'accessors':[%s],'bufferViews':[%s],"
        "'buffers':[{'byteLength':%zu%s}]}   ",
        members, builder->accessors, builder->views, builder->size,
        binary ? "" : ",'uri':'the%20data.bin'");
    for (char *at = json; (at = strchr(at, '\''));)
        *at = '"';
    assert_ok(pt_make_parents(path, err));
    if (!binary) {
        write_text(path, json);
        write_bytes(format("%.*sthe data.bin", (int)(pt_path_name(path) - path), path),
                    builder->data, builder->size);
        return;
    }
    const uint32_t length = (uint32_t)strlen(json) / 4 * 4,
                   size = 28 + length + (uint32_t)builder->size;
    char *file = allocate(size, 1),
         *at = mempcpy(file, (uint32_t[]){0x46546c67, 2, size, length, 0x4e4f534a}, 20);
    at = mempcpy(mempcpy(at, json, length), (uint32_t[]){(uint32_t)builder->size, 0x4e4942}, 8);
    memcpy(at, builder->data, builder->size);
    write_bytes(path, file, size);
}
