#include "base/half.h"
#include "base/vector.h"
#include "formats/containers/dds.h"
#include "formats/image_size.h"

enum { ONLY_ALPHA = 0x2, IS_CUBE = 0x200, IS_VOLUME = 0x200000, THREE_DIMENSIONS = 4 };

/* Blocks, or else channels of one width, or else masks within a word. */
struct dds_layout {
    uint32_t first_dxgi, last_dxgi, four_ccs[2];
    enum pt_compression compression;
    int channels, bytes; /* of a texel */
    bool floats;
    uint32_t masks[4];
};

#define CC PT_FOUR_CC
static const struct dds_layout layouts[] = {
    {70, 72, {CC('D', 'X', 'T', '1')}, PT_BC1, .channels = 4},
    {73, 75, {CC('D', 'X', 'T', '3'), CC('D', 'X', 'T', '2')}, PT_BC2, .channels = 4},
    {76, 78, {CC('D', 'X', 'T', '5'), CC('D', 'X', 'T', '4')}, PT_BC3, .channels = 4},
    {79, 80, {CC('A', 'T', 'I', '1'), CC('B', 'C', '4', 'U')}, PT_BC4, .channels = 1},
    {81, 81, {CC('B', 'C', '4', 'S')}, PT_BC4_SIGNED, .channels = 1},
    {82, 83, {CC('A', 'T', 'I', '2'), CC('B', 'C', '5', 'U')}, PT_BC5, .channels = 3},
    {84, 84, {CC('B', 'C', '5', 'S')}, PT_BC5_SIGNED, .channels = 3},
    {94, 95, .compression = PT_BC6H, .channels = 3, .floats = true},
    {96, 96, .compression = PT_BC6H_SIGNED, .channels = 3, .floats = true},
    {97, 99, .compression = PT_BC7, .channels = 4},
    {2, 2, {116}, .channels = 4, .bytes = 16, .floats = true},
    {6, 6, .channels = 3, .bytes = 12, .floats = true},
    {10, 10, {113}, .channels = 4, .bytes = 8, .floats = true},
    {11, 11, {36}, .channels = 4, .bytes = 8},
    {41, 41, {114}, .channels = 1, .bytes = 4, .floats = true},
    {54, 54, {111}, .channels = 1, .bytes = 2, .floats = true},
    {24, 24, .bytes = 4, .masks = {0x3ff, 0xffc00, 0x3ff00000, 0xc0000000}},
    {27, 29, .bytes = 4, .masks = {0xff, 0xff00, 0xff0000, 0xff000000}},
    {35, 35, .bytes = 4, .masks = {0xffff, 0xffff0000}},
    {49, 49, .bytes = 2, .masks = {0xff, 0xff00}},
    {56, 56, .bytes = 2, .masks = {0xffff}},
    {61, 61, .bytes = 1, .masks = {0xff}},
    {87, 87, .bytes = 4, .masks = {0xff0000, 0xff00, 0xff, 0xff000000}},
    {90, 91, .bytes = 4, .masks = {0xff0000, 0xff00, 0xff, 0xff000000}},
    {88, 88, .bytes = 4, .masks = {0xff0000, 0xff00, 0xff}},
    {92, 93, .bytes = 4, .masks = {0xff0000, 0xff00, 0xff}},
};

static bool find_layout(const uint32_t *words, bool dx10, struct dds_layout *layout)
{
    const uint32_t flags = words[PT_DDS_FORMAT_FLAGS],
                   code = words[dx10 ? PT_DDS_DXGI : PT_DDS_FOUR_CC];
    for (size_t i = 0; flags & PT_DDS_BY_FOUR_CC && code && i < PT_COUNT(layouts); i++) {
        *layout = layouts[i];
        if (dx10 ? code >= layout->first_dxgi && code <= layout->last_dxgi
                 : code == layout->four_ccs[0] || code == layout->four_ccs[1])
            return true;
    }
    const uint32_t *masks = words + PT_DDS_MASKS, bits = words[PT_DDS_BIT_COUNT];
    const bool colored = flags & PT_DDS_RGB;
    *layout =
        (struct dds_layout){.bytes = (int)(bits / 8),
                            .masks = {flags & ONLY_ALPHA ? masks[3] : masks[0], masks[1] * colored,
                                      masks[2] * colored, flags & PT_DDS_ALPHA ? masks[3] : 0}};
    return !(flags & PT_DDS_BY_FOUR_CC) && flags & (PT_DDS_RGB | PT_DDS_LUMINANCE | ONLY_ALPHA) &&
           layout->masks[0] && bits % 8 == 0 && bits >= 8 && bits <= 32;
}

static void unpack_row(const struct dds_layout *layout, const uint8_t *from, int width,
                       const struct pt_pixels *shape, uint8_t *to)
{
    const int count = width * shape->channels;
    if (layout->channels && layout->bytes == layout->channels * shape->bits / 8) {
        memcpy(to, from, (size_t)width * layout->bytes);
        return;
    }
    for (size_t i = 0; layout->floats && i < (size_t)count; i++)
        memcpy(to + 4 * i, &(float){pt_half_value(from[2 * i] | from[2 * i + 1] << 8)}, 4);
    for (int i = 0; !layout->floats && i < count; i++) {
        const int channel = i % shape->channels;
        const uint64_t mask = layout->masks[shape->channels == 2 ? 3 * channel : channel];
        uint64_t texel = 0;
        memcpy(&texel, from + (size_t)(i / shape->channels) * layout->bytes, layout->bytes);
        const uint64_t value =
            mask ? ((texel & mask) * ((1U << shape->bits) - 1) + mask / 2) / mask : 0;
        memcpy(to + (size_t)i * shape->bits / 8, &value, shape->bits / 8);
    }
}

static size_t level_size(const struct dds_layout *layout, int width, int height)
{
    return layout->compression ? pt_blocks_size(layout->compression, width, height)
                               : (size_t)width * height * layout->bytes;
}

static void take_shape(const struct dds_layout *layout, struct pt_pixels *shape)
{
    bool deep = layout->channels && !layout->compression;
    for (int i = 0; i < 4; i++)
        deep |= __builtin_popcount(layout->masks[i]) > 8;
    shape->channels =
        layout->channels ? layout->channels : (layout->masks[1] ? 3 : 1) + (layout->masks[3] != 0);
    shape->bits = layout->floats ? 32 : deep ? 16 : 8;
}

static bool take_faces(struct pt_arena *arena, const struct dds_layout *layout, const uint8_t *data,
                       size_t face_size, struct pt_decoded *out, struct pt_error *err)
{
    struct pt_pixels *pixels = &out->pixels;
    const int faces = out->cube ? 6 : 1, width = pixels->width / faces;
    const size_t size = level_size(layout, width, pixels->height),
                 row = pt_pixels_row_bytes(pixels);
    uint8_t *to = pixels->data = pt_alloc(arena, pt_decoded_size(out), 1, err);
    for (int face = 0; to && face < faces; face++, data += face_size) {
        if (layout->compression)
            memcpy(to + size * face, data, size);
        for (int y = 0; !layout->compression && y < pixels->height; y++)
            unpack_row(layout, data + (size_t)y * width * layout->bytes, width, pixels,
                       to + y * row + row / faces * face);
    }
    return to != NULL;
}

bool pt_dds_read(struct pt_arena *arena, const struct pt_file *file, struct pt_decoded *out,
                 struct pt_error *err)
{
    const struct pt_place place = pt_at(file->path, 0, 0);
    uint32_t words[PT_DDS_WORDS] = {0};
    memcpy(words, file->data, PT_MIN(file->size, sizeof words));
    const uint32_t four_cc = words[PT_DDS_FOUR_CC],
                   cube_bits = words[PT_DDS_CAPS_2] & PT_DDS_WHOLE_CUBE;
    const bool dx10 =
        words[PT_DDS_FORMAT_FLAGS] & PT_DDS_BY_FOUR_CC && four_cc == CC('D', 'X', '1', '0');
    const size_t start = sizeof *words * (dx10 ? PT_DDS_WORDS : PT_DDS_DXGI);
    const int width = (int)PT_MIN(words[PT_DDS_WIDTH], 1 << 28),
              height = (int)PT_MIN(words[PT_DDS_HEIGHT], 1 << 28);
    struct dds_layout layout;
    if (file->size < start || words[PT_DDS_SIZE] != 124 || !width || !height)
        return pt_image_damaged(file, "DDS", "its header is not whole", err);
    if (!find_layout(words, dx10, &layout))
        return pt_refuse(
            err, place,
            "the DDS has a rare format (number %u); export it as RGBA, or as one of BC1 to BC7",
            words[dx10 ? PT_DDS_DXGI : PT_DDS_FOUR_CC]);
    *out = (struct pt_decoded){
        .compression = layout.compression,
        .cube = cube_bits & IS_CUBE || (dx10 && words[PT_DDS_KIND] & PT_DDS_KIND_CUBE),
        .several = dx10 && words[PT_DDS_LAYERS] > 1,
        .premultiplied = dx10 ? (words[PT_DDS_ALPHA_MODE] & 7) == PT_DDS_PREMULTIPLIED
                         : layout.compression < PT_BC4 || layout.compression == PT_BC2
                             ? four_cc && four_cc == layout.four_ccs[1]
                             : false};
    if (words[PT_DDS_CAPS_2] & IS_VOLUME || (dx10 && words[PT_DDS_DIMENSION] == THREE_DIMENSIONS) ||
        (out->cube && (width != height || (cube_bits && cube_bits != PT_DDS_WHOLE_CUBE))))
        return pt_refuse(
            err, place,
            "the DDS is a volume, or a part of a cube; export a flat image or a whole cube");
    out->pixels = (struct pt_pixels){.width = out->cube ? 6 * width : width, .height = height};
    take_shape(&layout, &out->pixels);
    size_t face_size = 0;
    for (uint32_t level = 0; level < PT_CLAMP(words[PT_DDS_LEVELS], 1, 29); level++)
        face_size += level_size(&layout, PT_MAX(width >> level, 1), PT_MAX(height >> level, 1));
    return pt_image_size_check(&out->pixels, file->path, err) &&
           pt_image_data_check(
               &out->pixels, file,
               start + (out->cube ? 5 * face_size : 0) + level_size(&layout, width, height), err) &&
           take_faces(arena, &layout, (const uint8_t *)file->data + start, face_size, out, err);
}
