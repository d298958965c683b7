#include "formats/png/chunk.h"

#include <byteswap.h>
#include <errno.h>
#include <string.h>
#include <zlib.h>

uint32_t pt_png_number(const struct pt_file *file, size_t offset)
{
    return bswap_32(pt_file_number(file, offset, 4));
}

bool pt_png_next_chunk(const struct pt_file *file, struct pt_png_chunk *chunk)
{
    const size_t at = chunk->next ? chunk->next : 8, size = pt_png_number(file, at);
    if (at + size + 12 > file->size || pt_file_has(file, at + 4, "IEND"))
        return false;
    *chunk = (struct pt_png_chunk){
        .type = file->data + at + 4,
        .body = {.path = file->path, .data = file->data + at + 8, .size = size},
        .next = at + size + 12};
    return true;
}

struct pt_png_chunk pt_png_find_chunk(const struct pt_file *file, const char type[4])
{
    for (struct pt_png_chunk chunk = {0}; pt_png_next_chunk(file, &chunk);)
        if (!memcmp(chunk.type, type, 4))
            return chunk;
    return (struct pt_png_chunk){.body.data = ""};
}

static bool put(FILE *stream, const void *data, size_t size, struct pt_error *err)
{
    if (size && fwrite(data, 1, size, stream) != size)
        return pt_fail(err, PT_FAILED, "cannot write the PNG: %s", strerror(errno));
    return true;
}

bool pt_png_write_chunk(FILE *stream, const char type[4], uint32_t *sequence, const void *data,
                        size_t size, struct pt_error *err)
{
    uint8_t head[12], tail[4];
    size_t head_size = sequence ? 12 : 8;
    pt_png_store(head, (uint32_t)(size + head_size - 8));
    memcpy(head + 4, type, 4);
    if (sequence)
        pt_png_store(head + 8, (*sequence)++);
    uLong crc = crc32_z(0, head + 4, head_size - 4);
    pt_png_store(tail, (uint32_t)(size ? crc32_z(crc, data, size) : crc));
    return put(stream, head, head_size, err) && put(stream, data, size, err) &&
           put(stream, tail, sizeof tail, err);
}

bool pt_png_write_header(FILE *stream, const struct pt_pixels *shape, bool srgb,
                         struct pt_error *err)
{
    static const uint8_t color_types[] = {[1] = 0, [2] = 4, [3] = 2, [4] = 6};
    static const uint8_t perceptual_intent = 0;
    uint8_t header[13] = {[8] = (uint8_t)shape->bits, [9] = color_types[shape->channels]};
    pt_png_store(header, shape->width);
    pt_png_store(header + 4, shape->height);
    return put(stream, "\x89PNG\r\n\x1a\n", 8, err) &&
           pt_png_write_chunk(stream, "IHDR", NULL, header, sizeof header, err) &&
           (!srgb || pt_png_write_chunk(stream, "sRGB", NULL, &perceptual_intent, 1, err));
}

bool pt_png_write_data(FILE *stream, const struct pt_png_data *data, uint32_t *sequence,
                       struct pt_error *err)
{
    for (size_t i = 0; i < data->count; i++)
        if (!pt_png_write_chunk(stream, sequence ? "fdAT" : "IDAT", sequence, data->strips[i].bytes,
                                data->strips[i].size, err))
            return false;
    return true;
}
