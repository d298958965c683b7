#include "base/vector.h"
#include "formats/containers/container.h"
#include "formats/containers/dds.h"
#include "formats/line_writer.h"

#include <string.h>

enum { HAS_BASICS = 0x1007, HAS_PITCH = 0x8, HAS_LEVELS = 0x20000, HAS_SIZE = 0x80000 };
enum { COMPLEX = 0x8, TEXTURE = 0x1000, MIPMAP = 0x400000, TWO_DIMENSIONS = 3 };

struct dds_format {
    uint32_t dxgi; /* that for sRGB, if there is one, is the next */
    uint32_t flags, four_cc, masks[4];
    struct pt_texel_order order;
};

static struct dds_format format_of(const struct pt_texture_file *texture, bool dx10)
{
    static const struct dds_format compressed[] = {
        [PT_BC1] = {.dxgi = 71, .four_cc = PT_FOUR_CC('D', 'X', 'T', '1')},
        [PT_BC3] = {.dxgi = 77, .four_cc = PT_FOUR_CC('D', 'X', 'T', '5')},
        [PT_BC4] = {.dxgi = 80, .four_cc = PT_FOUR_CC('A', 'T', 'I', '1')},
        [PT_BC5] = {.dxgi = 83, .four_cc = PT_FOUR_CC('A', 'T', 'I', '2')},
        [PT_BC6H] = {.dxgi = 95},
        [PT_BC7] = {.dxgi = 98}};
    const struct pt_texel_order rgba = pt_rgba_order(&texture->shape), grey = {.count = 1};
    const int channels = texture->shape.channels;
    if (texture->compression)
        return compressed[texture->compression];
    if (texture->shape.bits != 8)
        return channels == 1 ? (struct dds_format){.dxgi = 54, .four_cc = 111, .order = grey}
                             : (struct dds_format){.dxgi = 10, .four_cc = 113, .order = rgba};
    if (channels == 1 && !(dx10 && texture->srgb))
        return (struct dds_format){
            .dxgi = 61, .flags = PT_DDS_LUMINANCE, .masks = {0xff}, .order = grey};
    if (dx10)
        return (struct dds_format){.dxgi = 28, .order = rgba};
    if (channels == 2)
        return (struct dds_format){.flags = PT_DDS_LUMINANCE | PT_DDS_ALPHA,
                                   .masks = {0xff, 0, 0, 0xff00},
                                   .order = {2, {0, 1}}};
    /* RGB gets an opaque alpha, since A8R8G8B8 is the layout that most readers take. */
    return (struct dds_format){.flags = PT_DDS_RGB | PT_DDS_ALPHA,
                               .masks = {0xff0000, 0xff00, 0xff, 0xff000000},
                               .order = {4, {2, 1, 0, rgba.channels[3]}}};
}

static bool write_header(FILE *stream, const struct pt_texture_file *texture,
                         const struct dds_format *format, bool dx10, struct pt_error *err)
{
    const bool cube = texture->faces > 1, mips = texture->levels > 1;
    const uint32_t size = (uint32_t)pt_surface_size(texture, 0, format->order),
                   four_cc = dx10 ? PT_FOUR_CC('D', 'X', '1', '0') : format->four_cc;
    uint32_t words[PT_DDS_WORDS] = {
        PT_FOUR_CC('D', 'D', 'S', ' '),
        [PT_DDS_SIZE] = 4 * (PT_DDS_DXGI - 1),
        [PT_DDS_FLAGS] =
            HAS_BASICS | (texture->compression ? HAS_SIZE : HAS_PITCH) | (mips ? HAS_LEVELS : 0),
        [PT_DDS_HEIGHT] = texture->shape.height,
        [PT_DDS_WIDTH] = texture->shape.width,
        [PT_DDS_PITCH] = texture->compression ? size : size / texture->shape.height,
        [PT_DDS_LEVELS] = texture->levels,
        [PT_DDS_FORMAT_SIZE] = 4 * (PT_DDS_CAPS - PT_DDS_FORMAT_SIZE),
        [PT_DDS_FORMAT_FLAGS] = four_cc ? PT_DDS_BY_FOUR_CC : format->flags,
        [PT_DDS_FOUR_CC] = four_cc,
        [PT_DDS_BIT_COUNT] = four_cc ? 0 : 8 * format->order.count,
        [PT_DDS_CAPS] = TEXTURE | (mips ? COMPLEX | MIPMAP : 0) | (cube ? COMPLEX : 0),
        [PT_DDS_CAPS_2] = cube ? PT_DDS_WHOLE_CUBE : 0,
        [PT_DDS_DXGI] = format->dxgi + texture->srgb,
        [PT_DDS_DIMENSION] = TWO_DIMENSIONS,
        [PT_DDS_KIND] = cube ? PT_DDS_KIND_CUBE : 0,
        [PT_DDS_LAYERS] = PT_MAX(texture->layers, 1),
        [PT_DDS_ALPHA_MODE] = texture->premultiplied ? PT_DDS_PREMULTIPLIED : 0,
    };
    if (!four_cc)
        memcpy(words + PT_DDS_MASKS, format->masks, sizeof format->masks);
    return pt_write_block(stream, words, sizeof *words * (dx10 ? PT_DDS_WORDS : PT_DDS_DXGI), err);
}

static bool write_dds(FILE *stream, const struct pt_texture_file *texture, struct pt_pool *pool,
                      struct pt_error *err)
{
    (void)pool;
    const bool dx10 = texture->dx10 || texture->layers || texture->compression >= PT_BC6H;
    const struct dds_format format = format_of(texture, dx10);
    struct pt_arena scratch = {0};
    uint8_t *room = pt_alloc(&scratch, pt_surface_size(texture, 0, format.order), 1, err);
    bool ok = room && write_header(stream, texture, &format, dx10, err);
    for (int i = 0; ok && i < PT_MAX(texture->layers, 1) * texture->faces * texture->levels; i++) {
        const int level = i % texture->levels;
        pt_surface_store(texture, i / texture->levels, level, format.order, room);
        ok = pt_write_block(stream, room, pt_surface_size(texture, level, format.order), err);
    }
    pt_arena_clear(&scratch);
    return ok;
}

const struct pt_container pt_dds = {.extension = ".dds", .write = write_dds};
