/* KTX 2.0, with the descriptor of the Khronos Data Format Specification 1.3. */
#include "base/vector.h"
#include "formats/containers/container.h"
#include "formats/containers/ktx2.h"
#include "formats/line_writer.h"

#include <string.h>

#ifdef PT_HAVE_ZSTD
#include <zstd.h>
#endif

enum { MOST_LEVELS = 15 };
enum { ALPHA = 15, LINEAR = 0x10, SIGNED = 0x40, FLOAT = 0x80 }; /* of a sample's channel */

static const char writer_key[] = "KTXwriter\0proctex";

struct ktx_format {
    uint32_t vulkan, model;
    int channels[4], count; /* its samples, which share a texel's or a block's bits equally */
};

static struct ktx_format format_of(const struct pt_texture_file *texture,
                                   struct pt_texel_order order)
{
    const bool cut_out = texture->shape.channels % 2 == 0, halves = texture->shape.bits != 8;
    const int srgb = texture->srgb, kind = halves ? FLOAT | SIGNED : 0,
              alpha = ALPHA | (srgb ? LINEAR : kind);
    const struct ktx_format compressed[] = {
        [PT_BC1] = {131 + 2 * cut_out + srgb, 128, {cut_out}, 1},
        [PT_BC3] = {137 + srgb, 130, {alpha, 0}, 2},
        [PT_BC4] = {139, 131, {0}, 1},
        [PT_BC5] = {141, 132, {0, 1}, 2},
        [PT_BC6H] = {143, 133, {FLOAT}, 1},
        [PT_BC7] = {145 + srgb, 134, {0}, 1}};
    if (texture->compression)
        return compressed[texture->compression];
    return (struct ktx_format){order.count == 1 ? (halves ? 76 : 9)
                               : halves         ? 97
                               : srgb           ? 43
                                                : 37,
                               1,
                               {kind, kind | 1, kind | 2, alpha},
                               order.count};
}

static uint32_t unit_bytes(const struct pt_texture_file *texture, struct pt_texel_order order)
{
    return texture->compression ? pt_block_bytes(texture->compression)
                                : (size_t)order.count * (texture->shape.bits == 8 ? 1 : 2);
}

/* Returns its size in bytes. */
static uint32_t describe(const struct pt_texture_file *texture, struct pt_texel_order order,
                         uint32_t *words)
{
    const uint32_t one = 0x3f800000, minus_one = 0xbf800000;
    const struct ktx_format format = format_of(texture, order);
    const uint32_t size = 28 + 16 * format.count,
                   bits = 8 * unit_bytes(texture, order) / PT_MAX(format.count, 1);
    const uint32_t head[] = {size,
                             0,
                             (size - 4) << 16 | 2,
                             format.model | 1 << 8 | (1 + texture->srgb) << 16 |
                                 texture->premultiplied << 24,
                             texture->compression ? 0x0303 : 0,
                             unit_bytes(texture, order),
                             0};
    memcpy(words, head, sizeof head);
    for (int i = 0; i < format.count; i++) {
        const uint32_t channel = format.channels[i];
        const uint32_t sample[] = {i * bits | (bits - 1) << 16 | channel << 24, 0,
                                   channel & SIGNED ? minus_one : 0,
                                   channel & FLOAT        ? one
                                   : texture->compression ? UINT32_MAX
                                                          : UINT8_MAX};
        memcpy(words + PT_COUNT(head) + PT_COUNT(sample) * i, sample, sizeof sample);
    }
    return size;
}

struct ktx_level {
    uint64_t offset, size, plain_size;
};

struct ktx_levels {
    const struct pt_texture_file *texture;
    struct pt_texel_order order;
    struct ktx_level index[MOST_LEVELS];
    struct pt_arena arenas[MOST_LEVELS];
    uint8_t *bytes[MOST_LEVELS];
};

#ifdef PT_HAVE_ZSTD

bool pt_zstd_available(struct pt_error *err)
{
    (void)err;
    return true;
}

static bool shrink(struct ktx_levels *levels, size_t level, struct pt_error *err)
{
    struct ktx_level *entry = &levels->index[level];
    uint8_t *plain = levels->bytes[level];
    const size_t room = ZSTD_compressBound(entry->size);
    if (!(levels->bytes[level] = pt_alloc(&levels->arenas[level], room, 1, err)))
        return false;
    entry->size =
        ZSTD_compress(levels->bytes[level], room, plain, entry->size, levels->texture->zstd);
    pt_free(plain);
    return !ZSTD_isError(entry->size) || pt_fail(err, PT_FAILED, "out of memory in zstd");
}

#else

bool pt_zstd_available(struct pt_error *err)
{
    return pt_fail(
        err, PT_BAD_INPUT,
        "this build has no zstd; install libzstd-dev and build again, or leave out \"zstd\"");
}

static bool shrink(struct ktx_levels *levels, size_t level, struct pt_error *err)
{
    (void)levels, (void)level;
    return pt_zstd_available(err);
}

#endif

static bool gather(void *context, size_t level, struct pt_error *err)
{
    struct ktx_levels *levels = context;
    const struct pt_texture_file *texture = levels->texture;
    const size_t each = pt_surface_size(texture, (int)level, levels->order);
    const int count = PT_MAX(texture->layers, 1) * texture->faces;
    levels->index[level] = (struct ktx_level){.size = each * count, .plain_size = each * count};
    if (!(levels->bytes[level] = pt_alloc(&levels->arenas[level], count, each, err)))
        return false;
    for (int i = 0; i < count; i++)
        pt_surface_store(texture, i, (int)level, levels->order, levels->bytes[level] + each * i);
    return !texture->zstd || shrink(levels, level, err);
}

/* The smallest level comes first. */
static bool write_levels(FILE *stream, struct ktx_levels *levels, struct pt_error *err)
{
    static const char zeros[16];
    const struct pt_texture_file *texture = levels->texture;
    uint32_t descriptor[7 + 4 * 4];
    const uint32_t index_size = texture->levels * sizeof *levels->index,
                   start = PT_KTX2_HEADER_BYTES + index_size,
                   descriptor_size = describe(texture, levels->order, descriptor),
                   key_size = sizeof writer_key, keys_size = 4 + key_size + -key_size % 4;
    const uint32_t header[PT_KTX2_HEADER_BYTES / 4] = {
        0x58544bab,
        0xbb303220,
        0x0a1a0a0d,
        format_of(texture, levels->order).vulkan,
        texture->compression || texture->shape.bits == 8 ? 1 : 2,
        texture->shape.width,
        texture->shape.height,
        0,
        texture->layers,
        texture->faces,
        texture->levels,
        texture->zstd ? PT_KTX2_ZSTANDARD : 0,
        start,
        descriptor_size,
        start + descriptor_size,
        keys_size};
    const uint64_t alignment = texture->zstd ? 1 : PT_MAX(unit_bytes(texture, levels->order), 4);
    uint64_t end = start + descriptor_size + keys_size, at = end - -key_size % 4;
    for (int level = texture->levels; level-- > 0; end += levels->index[level].size)
        levels->index[level].offset = end += -end % alignment;
    bool ok = pt_write_block(stream, header, sizeof header, err) &&
              pt_write_block(stream, levels->index, index_size, err) &&
              pt_write_block(stream, descriptor, descriptor_size, err) &&
              pt_write_block(stream, &key_size, 4, err) &&
              pt_write_block(stream, writer_key, key_size, err);
    for (int level = texture->levels; ok && level-- > 0;) {
        const struct ktx_level *entry = &levels->index[level];
        ok = pt_write_block(stream, zeros, entry->offset - at, err) &&
             pt_write_block(stream, levels->bytes[level], entry->size, err);
        at = entry->offset + entry->size;
    }
    return ok;
}

static bool write_ktx2(FILE *stream, const struct pt_texture_file *texture, struct pt_pool *pool,
                       struct pt_error *err)
{
    struct ktx_levels levels = {.texture = texture, .order = pt_rgba_order(&texture->shape)};
    levels.order.count = texture->shape.channels == 1 && !texture->srgb ? 1 : 4;
    const bool ok = pt_pool_for(pool, texture->levels, gather, &levels, err) &&
                    write_levels(stream, &levels, err);
    for (int level = 0; level < texture->levels; level++)
        pt_arena_clear(&levels.arenas[level]);
    return ok;
}

const struct pt_container pt_ktx2 = {.extension = ".ktx2", .write = write_ktx2};
