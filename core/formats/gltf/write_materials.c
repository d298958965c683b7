/* Images, textures and materials. */
#include "formats/gltf/extensions.h"
#include "formats/gltf/materials.h"
#include "formats/gltf/uri.h"
#include "formats/gltf/writer.h"
#include "formats/image_file.h"

#include <string.h>

static void place_image(struct pt_gltf *gltf, const struct pt_scene_image *image,
                        struct pt_json *item)
{
    struct pt_json_editor *edit = &gltf->edit;
    const struct pt_image_type *type =
        image->bytes ? pt_image_type_of(image->bytes, image->size) : NULL;
    if (image->link) {
        const char *uri = pt_uri_of_path(edit->arena, image->link, edit->err);
        pt_gltf_check(gltf, uri != NULL);
        pt_json_remove(item, "bufferView");
        pt_json_set_text(edit, item, "uri", uri);
    } else if (type && (pt_json_get(item, "uri") || !pt_json_get(item, "bufferView"))) {
        pt_json_remove(item, "uri");
        pt_json_set_number(edit, item, "bufferView",
                           pt_gltf_add_view(gltf, image->bytes, image->size));
        pt_json_set_text(edit, item, "mimeType", type->mime);
    }
}

static bool is_map(const struct pt_json *member, const void *context)
{
    (void)context;
    return pt_gltf_is_map(member);
}

static void remove_maps(struct pt_json *object)
{
    pt_json_remove_if(object, is_map, NULL);
    PT_EACH_MEMBER (member, object)
        if (strcmp(member->key, "extras") != 0)
            remove_maps(member);
}

bool pt_gltf_keeps_images(const struct pt_scene *scene)
{
    const struct pt_gltf *gltf = scene->document;
    return gltf && (!scene->materials->untextured || gltf->foreign ||
                    pt_gltf_has_extension(gltf->root, PT_GLTF_POINTER));
}

static void drop_images(struct pt_gltf *gltf)
{
    static const enum pt_gltf_table tables[] = {PT_GLTF_IMAGES, PT_GLTF_TEXTURES, PT_GLTF_SAMPLERS};
    PT_EACH_ITEM (material, pt_json_get(gltf->root, "materials"))
        remove_maps(material);
    for (size_t i = 0; i < PT_COUNT(tables); i++) {
        pt_json_remove(gltf->root, pt_gltf_table_key(tables[i]));
        gltf->counts[tables[i]] = 0;
    }
    PT_EACH_ITEM (name, pt_json_get(gltf->root, "extensionsUsed"))
        if (name->text && strstr(name->text, "_texture_"))
            pt_gltf_unlist(gltf, name->text);
}

void pt_gltf_write_images(struct pt_gltf_writer *writer)
{
    if (writer->source && !pt_gltf_keeps_images(writer->scene))
        drop_images(&writer->gltf);
    const int32_t count = writer->gltf.counts[PT_GLTF_IMAGES];
    for (int32_t i = 0; i < (int32_t)writer->scene->image_count; i++) {
        writer->image_of[i] = i < count ? i : -1;
        if (i < count)
            place_image(&writer->gltf, &writer->scene->images[i],
                        writer->gltf.items[PT_GLTF_IMAGES][i]);
    }
}

static int32_t add_texture(struct pt_gltf_writer *writer, const struct pt_map *map)
{
    struct pt_gltf *gltf = &writer->gltf;
    struct pt_json_editor *edit = &gltf->edit;
    int32_t *source = &writer->image_of[map->image];
    if (*source < 0) {
        struct pt_json *image = pt_gltf_append(gltf, PT_GLTF_IMAGES);
        pt_json_set_text(edit, image, "name", writer->scene->images[map->image].name);
        place_image(gltf, &writer->scene->images[map->image], image);
        *source = gltf->counts[PT_GLTF_IMAGES] - 1;
    }
    struct pt_json *texture = pt_gltf_append(gltf, PT_GLTF_TEXTURES);
    pt_json_set_number(edit, texture, "source", *source);
    if (map->wrap[0] != PT_WRAP_REPEAT || map->wrap[1] != PT_WRAP_REPEAT) {
        struct pt_json *sampler = pt_gltf_append(gltf, PT_GLTF_SAMPLERS);
        for (int axis = 0; axis < 2; axis++)
            if (map->wrap[axis] != PT_WRAP_REPEAT)
                pt_json_set_number(edit, sampler, axis ? "wrapT" : "wrapS",
                                   map->wrap[axis] == PT_WRAP_CLAMP ? PT_GLTF_CLAMP
                                                                    : PT_GLTF_MIRROR);
        pt_json_set_number(edit, texture, "sampler", gltf->counts[PT_GLTF_SAMPLERS] - 1);
    }
    return gltf->counts[PT_GLTF_TEXTURES] - 1;
}

static void write_transform(struct pt_gltf *gltf, const struct pt_uv_transform *transform,
                            struct pt_json *info)
{
    struct pt_json_editor *edit = &gltf->edit;
    struct pt_json *given =
        pt_json_set(edit, pt_json_need(edit, info, "extensions", PT_JSON_OBJECT),
                    PT_GLTF_UV_TRANSFORM, PT_JSON_OBJECT);
    pt_json_set_floats(edit, given, "offset", transform->offset, 2);
    pt_json_set_floats(edit, given, "scale", transform->scale, 2);
    if (transform->rotation != 0)
        pt_json_set_float(edit, given, "rotation", transform->rotation);
}

/* A baked map holds the whole of its value, so the factors that would scale it go. */
static void clear_factors(struct pt_json_editor *edit, const char *name, int channels,
                          struct pt_json *owner, struct pt_json *info)
{
    pt_json_remove(info, "scale");
    if (!strcmp(name, PT_MAP_COLOR))
        pt_json_remove(owner, "baseColorFactor");
    if (!strcmp(name, PT_MAP_ROUGHNESS)) {
        pt_json_remove(owner, "roughnessFactor");
        pt_json_set_number(edit, owner, "metallicFactor", channels >= 3);
    }
    if (!strcmp(name, PT_MAP_EMISSION))
        pt_json_set_floats(edit, owner, "emissiveFactor", (const float[]){1, 1, 1}, 3);
}

/* What the old map's object had besides, such as its strength, stays. */
static void write_map(struct pt_gltf_writer *writer, const struct pt_gltf_material_use *use,
                      const struct pt_map *given, struct pt_json *material)
{
    struct pt_map own = *given, *map = &own;
    map->image += map->uv_set == PT_ATLAS_UVS ? use->place.atlas : 0;
    struct pt_json_editor *edit = &writer->gltf.edit;
    const struct pt_gltf_map_slot *slot = pt_gltf_map_slot(map->name);
    const struct pt_scene_image *image = &writer->scene->images[map->image];
    const bool baked = map->uv_set == PT_ATLAS_UVS;
    const int set = baked ? use->atlas_set : map->uv_set;
    if (!slot || set < 0 || set >= use->uv_set_count || !(image->bytes || image->link))
        return;
    const int32_t key[] = {(int32_t)map->image, (int32_t)map->wrap[0], (int32_t)map->wrap[1]};
    int32_t *texture = pt_gltf_remembered(&writer->gltf, &writer->textures, key, sizeof key);
    if (!texture)
        return;
    *texture = *texture < 0 ? add_texture(writer, map) : *texture;

    struct pt_json *owner =
        slot->in_surface ? pt_json_need(edit, material, "pbrMetallicRoughness", PT_JSON_OBJECT)
                         : material;
    if (baked && !strcmp(map->name, PT_MAP_OCCLUSION)) {
        writer->replaced_occlusion +=
            pt_material_had_map(&writer->scene->materials[use->material], map->name);
        writer->unlit += writer->scene->materials[use->material].unlit;
    }
    struct pt_json *info = pt_json_need(edit, owner, slot->key, PT_JSON_OBJECT);
    pt_json_set_number(edit, info, "index", *texture);
    pt_json_set_number(edit, info, "texCoord", set);
    pt_gltf_remove_extension(info, PT_GLTF_UV_TRANSFORM);
    const struct pt_uv_transform *transform = baked ? &use->place.transform : &map->transform;
    if (transform->on)
        write_transform(&writer->gltf, transform, info);
    if (transform->on && !writer->source)
        pt_gltf_require(&writer->gltf, PT_GLTF_UV_TRANSFORM);
    if (baked)
        clear_factors(edit, map->name, image->channels, owner, info);
}

static void describe(struct pt_json_editor *edit, const struct pt_material *material,
                     struct pt_json *item)
{
    const float *color = material->color, *emission = material->emission;
    pt_json_set_text(edit, item, "name", material->name ? material->name : "default");
    struct pt_json *surface = pt_json_set(edit, item, "pbrMetallicRoughness", PT_JSON_OBJECT);
    if (color[0] != 1 || color[1] != 1 || color[2] != 1 || color[3] != 1)
        pt_json_set_floats(edit, surface, "baseColorFactor", color, 4);
    pt_json_set_float(edit, surface, "metallicFactor", material->metallic);
    if (material->roughness != 1)
        pt_json_set_float(edit, surface, "roughnessFactor", material->roughness);
    if (emission[0] + emission[1] + emission[2] > 0)
        pt_json_set_floats(edit, item, "emissiveFactor", emission, 3);
    if (material->alpha_mode != PT_ALPHA_OPAQUE)
        pt_json_set_text(edit, item, "alphaMode",
                         material->alpha_mode == PT_ALPHA_MASK ? "MASK" : "BLEND");
}

static int32_t add_material(struct pt_gltf_writer *writer, const struct pt_gltf_material_use *use)
{
    struct pt_gltf *gltf = &writer->gltf;
    const struct pt_material *material = &writer->scene->materials[use->material];
    const int32_t number = (int32_t)use->material;
    const struct pt_json *was =
        writer->source ? pt_gltf_item(writer->source, PT_GLTF_MATERIALS, number) : NULL;
    const bool in_place = was && !writer->material_taken[number];
    struct pt_json *item =
        in_place ? gltf->items[PT_GLTF_MATERIALS][number] : pt_gltf_append(gltf, PT_GLTF_MATERIALS);
    const int32_t index = in_place ? number : gltf->counts[PT_GLTF_MATERIALS] - 1;
    if (in_place)
        writer->material_taken[number] = true;
    else if (was)
        pt_json_assign(&gltf->edit, item, was);
    else if (!writer->source)
        describe(&gltf->edit, material, item);
    if (was && !in_place && writer->animates_pointers)
        pt_gltf_animate_material_copy(gltf, number, index);
    if (material->untextured)
        remove_maps(item);
    if (writer->options->double_sided || (material->double_sided && !writer->source))
        pt_json_set_true(&gltf->edit, item, "doubleSided");
    for (const struct pt_map *map = material->maps;
         map && map < material->maps + material->map_count; map++)
        if (map->uv_set == PT_ATLAS_UVS ||
            (!writer->source && map == pt_material_map(material, map->name)))
            write_map(writer, use, map, item);
    return index;
}

int32_t pt_gltf_write_material(struct pt_gltf_writer *writer,
                               const struct pt_gltf_material_use *use)
{
    const struct pt_material *material = &writer->scene->materials[use->material];
    struct pt_gltf_material_use key = *use;
    if (!pt_material_has_baked_map(material) || key.atlas_set < 0) {
        key.atlas_set = -1;
        key.place = (struct pt_atlas_place){0};
    }
    /* Sets beyond those that its maps use make no difference. */
    int needed = key.atlas_set + 1;
    for (uint32_t i = 0; !writer->source && i < material->map_count; i++)
        needed = PT_MAX(needed, material->maps[i].uv_set + 1);
    key.uv_set_count = PT_MIN(key.uv_set_count, needed);
    if (writer->source && use->material == (uint32_t)writer->source->counts[PT_GLTF_MATERIALS] &&
        key.atlas_set < 0 && !writer->options->double_sided)
        return -1;
    int32_t *known = pt_gltf_remembered(&writer->gltf, &writer->materials, &key, sizeof key);
    if (known && *known < 0)
        *known = add_material(writer, &key);
    return known ? *known : -1;
}
