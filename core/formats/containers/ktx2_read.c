#include "base/half.h"
#include "base/vector.h"
#include "formats/containers/ktx2.h"
#include "formats/image_size.h"

#include <string.h>

#ifdef PT_HAVE_ZSTD
#include <zstd.h>
#endif

/* The header's numbers, by their offsets. */
enum {
    FORMAT = 12,
    WIDTH = 20,
    HEIGHT = 24,
    DEPTH = 28,
    LAYERS = 32,
    FACES = 36,
    SCHEME = 44,
    DESCRIPTOR = 48,
    KEYS = 56,
    KEYS_SIZE = 60
};

/* A block of zstd that is one byte repeated. */
enum { BEST_RATIO = 1 << 15, DESCRIPTOR_FLAGS = 15 };

static const struct ktx_layout {
    uint32_t first, last; /* Vulkan's numbers */
    enum pt_compression compression;
    int channels, bits, stored_bits;
} layouts[] = {
    {9, 9, PT_UNCOMPRESSED, 1, 8, 8},
    {15, 15, PT_UNCOMPRESSED, 1, 8, 8},
    {23, 23, PT_UNCOMPRESSED, 3, 8, 8},
    {29, 29, PT_UNCOMPRESSED, 3, 8, 8},
    {37, 37, PT_UNCOMPRESSED, 4, 8, 8},
    {43, 43, PT_UNCOMPRESSED, 4, 8, 8},
    {70, 70, PT_UNCOMPRESSED, 1, 16, 16},
    {91, 91, PT_UNCOMPRESSED, 4, 16, 16},
    {76, 76, PT_UNCOMPRESSED, 1, 32, 16},
    {97, 97, PT_UNCOMPRESSED, 4, 32, 16},
    {100, 100, PT_UNCOMPRESSED, 1, 32, 32},
    {109, 109, PT_UNCOMPRESSED, 4, 32, 32},
    {131, 132, PT_BC1, 3, 8, 0},
    {133, 134, PT_BC1, 4, 8, 0},
    {135, 136, PT_BC2, 4, 8, 0},
    {137, 138, PT_BC3, 4, 8, 0},
    {139, 139, PT_BC4, 1, 8, 0},
    {140, 140, PT_BC4_SIGNED, 1, 8, 0},
    {141, 141, PT_BC5, 3, 8, 0},
    {142, 142, PT_BC5_SIGNED, 3, 8, 0},
    {143, 143, PT_BC6H, 3, 32, 0},
    {144, 144, PT_BC6H_SIGNED, 3, 32, 0},
    {145, 146, PT_BC7, 4, 8, 0},
};

#ifdef PT_HAVE_ZSTD
/* Only the start of the level, which is the first layer. */
static bool expand(struct pt_arena *arena, struct pt_file *level, size_t size, struct pt_error *err)
{
    ZSTD_inBuffer in = {.src = level->data, .size = level->size};
    ZSTD_outBuffer out = {.dst = pt_alloc(arena, size, 1, err), .size = size};
    if (!out.dst)
        return false;
    ZSTD_DStream *stream = ZSTD_createDStream();
    if (!stream)
        return pt_fail(err, PT_FAILED, "out of memory in zstd");
    bool going = !ZSTD_isError(ZSTD_initDStream(stream));
    while (going && out.pos < size) {
        const size_t before = in.pos + out.pos;
        going =
            !ZSTD_isError(ZSTD_decompressStream(stream, &out, &in)) && in.pos + out.pos > before;
    }
    ZSTD_freeDStream(stream);
    level->data = out.dst;
    return going || pt_image_damaged(level, "KTX2", "its zstd data are wrong", err);
}
#else
static bool expand(struct pt_arena *arena, struct pt_file *level, size_t size, struct pt_error *err)
{
    (void)arena, (void)size;
    return pt_image_needs(level, "KTX2 with zstd", "libzstd-dev", err);
}
#endif

static void take_texels(const struct ktx_layout *layout, const uint8_t *from,
                        const struct pt_decoded *out)
{
    const struct pt_pixels *pixels = &out->pixels;
    const size_t faces = out->cube ? 6 : 1, row = pt_pixels_row_bytes(pixels) / faces,
                 height = pixels->height;
    for (size_t i = 0; i < faces * height; i++, from += row * layout->stored_bits / layout->bits) {
        uint8_t *to = (uint8_t *)pixels->data + (i % height * faces + i / height) * row;
        if (layout->stored_bits == layout->bits)
            memcpy(to, from, row);
        for (size_t k = 0; layout->stored_bits != layout->bits && k < row / 4; k++)
            memcpy(to + 4 * k, &(float){pt_half_value(from[2 * k] | from[2 * k + 1] << 8)}, 4);
    }
}

static bool read_level(struct pt_arena *arena, const struct pt_file *file,
                       const struct ktx_layout *layout, struct pt_decoded *out,
                       struct pt_error *err)
{
    const size_t offset = pt_file_number(file, PT_KTX2_HEADER_BYTES, 4),
                 length = pt_file_number(file, PT_KTX2_HEADER_BYTES + 8, 4),
                 size = pt_decoded_size(out),
                 stored = layout->compression ? size : size * layout->stored_bits / layout->bits;
    const bool zstd = pt_file_number(file, SCHEME, 4);
    if (offset < PT_KTX2_HEADER_BYTES || offset > file->size || length > file->size - offset)
        return pt_image_damaged(file, "KTX2", "it ends before its largest level does", err);
    struct pt_file level = {.path = file->path, .data = file->data + offset, .size = length};
    struct pt_arena scratch = {0};
    const bool ok =
        pt_image_data_check(&out->pixels, &level, zstd ? stored / BEST_RATIO : stored, err) &&
        (!zstd || expand(&scratch, &level, stored, err)) &&
        (out->pixels.data = pt_alloc(arena, size, 1, err));
    if (ok && layout->compression)
        memcpy(out->pixels.data, level.data, size);
    else if (ok)
        take_texels(layout, (const uint8_t *)level.data, out);
    pt_arena_clear(&scratch);
    return ok;
}

static bool has_key(const struct pt_file *file, const char *key, size_t length)
{
    const size_t start = PT_MIN(pt_file_number(file, KEYS, 4), file->size);
    return memmem(file->data + start,
                  PT_MIN(pt_file_number(file, KEYS_SIZE, 4), file->size - start), key,
                  length) != NULL;
}

bool pt_ktx2_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                  struct pt_error *err)
{
    static const char bottom_up[] = "KTXorientation\0ru", swizzle[] = "KTXswizzle";
    const struct pt_place place = pt_at(file->path, 0, 0);
    const uint32_t format = pt_file_number(file, FORMAT, 4),
                   scheme = pt_file_number(file, SCHEME, 4);
    const int width = (int)PT_MIN(pt_file_number(file, WIDTH, 4), 1 << 28),
              height = (int)PT_CLAMP(pt_file_number(file, HEIGHT, 4), 1, 1 << 28);
    const bool cube = pt_file_number(file, FACES, 4) == 6;
    if (file->size < PT_KTX2_HEADER_BYTES || !width || (cube && width != height))
        return pt_image_damaged(file, "KTX2", "its header is not whole", err);
    const struct ktx_layout *layout = layouts;
    while (layout < layouts + PT_COUNT(layouts) &&
           !(format >= layout->first && format <= layout->last))
        layout++;
    if (layout == layouts + PT_COUNT(layouts) || (scheme && scheme != PT_KTX2_ZSTANDARD) ||
        pt_file_number(file, DEPTH, 4) > 1)
        return pt_refuse(err, place,
                         "the KTX2 %s; export it as a flat image of RGBA, or of one of BC1 to BC7, "
                         "with zstd or nothing",
                         format ? "is a volume, or has a rare format" : "is in Basis Universal");
    *out = (struct pt_decoded){
        .pixels = {.width = cube ? 6 * width : width,
                   .height = height,
                   .channels = layout->channels,
                   .bits = layout->bits},
        .compression = layout->compression,
        .premultiplied =
            pt_file_number(file, (size_t)pt_file_number(file, DESCRIPTOR, 4) + DESCRIPTOR_FLAGS,
                           1) &
            1,
        .cube = cube,
        .remark = has_key(file, bottom_up, sizeof bottom_up - 1)
                      ? "says that its rows run upward, but they are read as stored"
                  : has_key(file, swizzle, sizeof swizzle)
                      ? "asks for its channels to be swizzled, but they are read as stored"
                      : NULL,
        .several = pt_file_number(file, LAYERS, 4) > 1};
    return pt_image_size_check(&out->pixels, file->path, err) &&
           read_level(arena, file, layout, out, err);
}
