#include "graph/scene_maps.h"

#include "formats/image_file.h"

/* A copy of an image in linear light or as data, with every mip. */
static struct pt_texture *with_mips(struct pt_arena *arena, const struct pt_image *image,
                                    struct pt_error *err)
{
    const struct pt_texture *from = image->texture;
    struct pt_texture_desc desc = {from->width, from->height, .grey = true,
                                   .format = image->channels == 1 ? PT_R16F : PT_RGBA16F,
                                   .levels = pt_full_mip_count(from->width, from->height)};
    struct pt_pass copy = {
        .shader = image->kind == PT_IMAGE_SRGB ? "graph/convert.frag" : "gpu/copy.frag",
        .bindings = PT_BINDINGS(PT_TEXTURE("image", from, PT_NEAREST)),
        .targets = {pt_texture_create(from->gpu, arena, &desc, err)},
    };
    bool ok = copy.targets[0] && pt_pass_run(from->gpu, &copy, err) &&
              pt_texture_make_mips(copy.targets[0], err);
    return ok ? copy.targets[0] : NULL;
}

enum reading { AS_DATA, AS_COLOR, AS_OPACITY };

static uint8_t *as_rgba8(struct pt_arena *arena, const struct pt_pixels *pixels,
                         enum reading reading, struct pt_error *err)
{
    const size_t count = (size_t)pixels->width * pixels->height, size = pixels->bits / 8;
    const int channels = pixels->channels;
    uint8_t *rgba = pt_alloc(arena, count, 4, err);
    for (size_t i = 0; rgba && i < count; i++) {
        const uint8_t *high = (const uint8_t *)pixels->data + i * channels * size + size - 1;
        for (size_t c = 0; c < 3; c++)
            rgba[4 * i + c] = high[channels < 3 ? 0 : c * size];
        rgba[4 * i + 3] = channels % 2 ? UINT8_MAX : high[(channels - 1) * size];
    }
    bool grey_is_alpha = reading == AS_OPACITY;
    for (size_t i = 0; rgba && grey_is_alpha && i < count; i++)
        grey_is_alpha = rgba[4 * i + 3] == UINT8_MAX;
    for (size_t i = 0; rgba && grey_is_alpha && i < count; i++)
        rgba[4 * i + 3] = rgba[4 * i];
    return rgba;
}

static bool decode(struct pt_node *node, struct pt_arena *arena, const struct pt_scene_image *image,
                   enum reading reading, struct pt_texture **texture, struct pt_error *err)
{
    struct pt_arena scratch = {0};
    struct pt_pixels pixels = {0};
    const struct pt_file file = {image->name, image->bytes, image->size};
    bool ok = image->bytes ? pt_image_file_read(&scratch, &file, &pixels, err)
                           : pt_fail(err, PT_BAD_INPUT, "%s", image->problem);
    const struct pt_texture_desc desc = {
        .width = pixels.width,
        .height = pixels.height,
        .format = reading == AS_COLOR ? PT_SRGBA8 : PT_RGBA8,
        .levels = ok ? pt_full_mip_count(pixels.width, pixels.height) : 0,
        .data = ok ? as_rgba8(&scratch, &pixels, reading, err) : NULL};
    ok = desc.data && (*texture = pt_texture_create(node->graph->gpu, arena, &desc, err)) &&
         pt_texture_make_mips(*texture, err);
    pt_arena_clear(&scratch);
    if (!ok && err->status == PT_BAD_INPUT)
        pt_say(node->graph->monitor, PT_WARNING, node->place, "the texture \"%s\" is left out: %s",
               image->name, err->message);
    return ok || err->status == PT_BAD_INPUT;
}

static bool load_file(const struct pt_map_loader *loader, const struct pt_map *map,
                      struct pt_texture **texture, struct pt_error *err)
{
    struct pt_decoded_images *decoded = loader->decoded;
    const struct pt_scene_image *image = &loader->scene->images[map->image];
    const enum reading reading = !map->name                   ? AS_OPACITY
                                 : pt_map_is_color(map->name) ? AS_COLOR
                                                              : AS_DATA;
    const uintptr_t key[] = {image->bytes ? (uintptr_t)image->bytes : (uintptr_t)image->name,
                             reading};
    struct pt_arena *arena = decoded->numbers.arena =
        decoded->arena ? decoded->arena : loader->node->arena;
    int32_t *number = pt_table_at(&decoded->numbers, key, sizeof key, err);
    if (!number)
        return false;
    if (*number < 0) {
        if (!decode(loader->node, arena, image, reading, texture, err) ||
            !PT_RESERVE(arena, decoded->textures, decoded->count + 1, err))
            return false;
        *number = (int32_t)decoded->count;
        decoded->textures[decoded->count++] = *texture;
    }
    *texture = decoded->textures[*number];
    return true;
}

bool pt_map_load(const struct pt_map_loader *loader, const struct pt_map *map,
                 struct pt_texture **texture, struct pt_error *err)
{
    *texture = NULL;
    if (map->uv_set != PT_ATLAS_UVS)
        return load_file(loader, map, texture, err);
    const struct pt_image *baked = loader->scene->images[map->image + loader->atlas].baked;
    struct pt_texture **copy = &loader->baked[map->image + loader->atlas];
    if (!baked->next_tile)
        return (*texture = *copy = *copy ? *copy : with_mips(loader->arena, baked, err)) != NULL;
    if (!loader->decoded->warned_of_tiles)
        pt_say(loader->node->graph->monitor, PT_WARNING, loader->node->place,
               "a map with several UDIM tiles is left out; bake it with \"udim\" false");
    loader->decoded->warned_of_tiles = true;
    return true;
}

unsigned pt_map_sampling(const struct pt_map *map)
{
    static const unsigned across[] = {[PT_WRAP_REPEAT] = PT_WRAP_X, [PT_WRAP_MIRROR] = PT_MIRROR_X};
    static const unsigned down[] = {[PT_WRAP_REPEAT] = PT_WRAP_Y, [PT_WRAP_MIRROR] = PT_MIRROR_Y};
    return PT_LINEAR | PT_MIPS | across[map->wrap[0]] | down[map->wrap[1]] |
           (map->nearest ? PT_BLOCKY : 0);
}
