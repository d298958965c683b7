#include "formats/gltf/glb.h"

#include "formats/line_writer.h"

#include <stdint.h>
#include <string.h>

enum { MAGIC = 0x46546c67, VERSION = 2, JSON_CHUNK = 0x4e4f534a, DATA_CHUNK = 0x004e4942 };

struct glb_header {
    uint32_t magic, version, length;
};

struct glb_chunk {
    uint32_t length, type;
};

bool pt_glb_is(const struct pt_file *file)
{
    return file->size >= 4 && !memcmp(file->data, "glTF", 4);
}

static bool cut_short(size_t size, size_t promised, struct pt_error *err)
{
    return pt_fail(err, PT_BAD_INPUT,
                   "the file is cut short, at %zu of %zu bytes; copy or export it again", size,
                   promised);
}

static bool copy_json(struct pt_arena *arena, struct pt_file *json, struct pt_error *err)
{
    /* Some exporters pad it with zeros, in place of spaces. */
    while (json->size && !json->data[json->size - 1])
        json->size--;
    char *copy = pt_alloc(arena, json->size + 1, 1, err);
    return copy && (json->data = memcpy(copy, json->data, json->size));
}

bool pt_glb_split(struct pt_arena *arena, const struct pt_file *file, struct pt_file *json,
                  struct pt_file *data, struct pt_error *err)
{
    struct glb_header header;
    if (file->size < sizeof header)
        return cut_short(file->size, sizeof header, err);
    memcpy(&header, file->data, sizeof header);
    if (header.length > file->size)
        return cut_short(file->size, header.length, err);
    if (header.version != VERSION)
        return pt_fail(err, PT_BAD_INPUT, "this is a GLB of version %u; export it as glTF 2.0",
                       header.version);
    *json = *data = (struct pt_file){.path = file->path};
    struct glb_chunk chunk;
    for (size_t at = sizeof header; at + sizeof chunk <= header.length; at += chunk.length) {
        memcpy(&chunk, file->data + at, sizeof chunk);
        at += sizeof chunk;
        if (chunk.length > file->size - at)
            return cut_short(file->size, at + chunk.length, err);
        struct pt_file *part = chunk.type == JSON_CHUNK   ? json
                               : chunk.type == DATA_CHUNK ? data
                                                          : NULL;
        if (part && !part->data)
            *part = (struct pt_file){file->path, file->data + at, chunk.length};
    }
    return json->data ? copy_json(arena, json, err)
                      : pt_fail(err, PT_BAD_INPUT, "the GLB has no JSON chunk; export it again");
}

bool pt_glb_write_head(FILE *stream, const char *json, size_t json_size, size_t data_size,
                       struct pt_error *err)
{
    const size_t padding = -json_size % 4, chunks = data_size ? 2 : 1;
    const size_t total = sizeof(struct glb_header) + chunks * sizeof(struct glb_chunk) + json_size +
                         padding + data_size;
    if (total > UINT32_MAX)
        return pt_fail(err, PT_BAD_INPUT,
                       "the asset needs %.1f GB, but a GLB holds 4; simplify it, or write .gltf",
                       (double)total / 0x1p30);
    const struct glb_header header = {
        .magic = MAGIC, .version = VERSION, .length = (uint32_t)total};
    const struct glb_chunk first = {.length = (uint32_t)(json_size + padding), .type = JSON_CHUNK};
    const struct glb_chunk second = {.length = (uint32_t)data_size, .type = DATA_CHUNK};
    return pt_write_block(stream, &header, sizeof header, err) &&
           pt_write_block(stream, &first, sizeof first, err) &&
           pt_write_block(stream, json, json_size, err) &&
           pt_write_block(stream, "   ", padding, err) &&
           (!data_size || pt_write_block(stream, &second, sizeof second, err));
}
