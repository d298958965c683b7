#include "formats/containers/container.h"

#include "base/file.h"
#include "base/half.h"
#include "base/vector.h"

const struct pt_container *pt_container_of(const char *path)
{
    static const struct pt_container *const all[] = {&pt_dds, &pt_ktx2, NULL};
    for (size_t i = 0; all[i]; i++)
        if (pt_path_has_extension(path, all[i]->extension))
            return all[i];
    return NULL;
}

struct pt_texel_order pt_rgba_order(const struct pt_pixels *shape)
{
    const int colored = shape->channels > 2;
    return (struct pt_texel_order){
        4, {0, colored, 2 * colored, shape->channels % 2 ? -1 : shape->channels - 1}};
}

size_t pt_surface_size(const struct pt_texture_file *texture, int level,
                       struct pt_texel_order order)
{
    const int width = PT_MAX(texture->shape.width >> level, 1),
              height = PT_MAX(texture->shape.height >> level, 1);
    return texture->compression
               ? pt_blocks_size(texture->compression, width, height)
               : (size_t)width * height * order.count * (texture->shape.bits == 8 ? 1 : 2);
}

void pt_surface_store(const struct pt_texture_file *texture, int number, int level,
                      struct pt_texel_order order, uint8_t *to)
{
    const uint8_t *bytes = texture->surfaces[number * texture->levels + level],
                  *end = to + pt_surface_size(texture, level, order);
    const float *floats = (const void *)bytes;
    if (texture->compression) {
        memcpy(to, bytes, end - to);
        return;
    }
    for (size_t at = 0; to < end; at += texture->shape.channels) {
        for (const int *from = order.channels; from < order.channels + order.count; from++) {
            if (texture->shape.bits == 8) {
                *to++ = *from < 0 ? UINT8_MAX : bytes[at + *from];
                continue;
            }
            const uint16_t half = pt_half_of(*from < 0 ? 1 : floats[at + *from]);
            *to++ = (uint8_t)half;
            *to++ = (uint8_t)(half >> 8);
        }
    }
}
